/* Anabaena with its states as a parameter.
   Prusinkiewicz's introductory note on modelling Anabaena catenula, L-system 3. */
#include "anabaena.h"
module Left, Right
Lsystem: 1
derivation length: 15
Axiom: Right(5)
Right(s) : s < 5 --> Right(s + 1)
Right(s) : s == 5 --> Left(2) Right(1)
Left(s) : s < 5 --> Left(s + 1)
Left(s) : s == 5 --> Left(1) Right(2)
homomorphism
Left(s) --> STAGE(s, LEFT)
Right(s) --> STAGE(s, RIGHT)
endlsystem
