/* Anabaena with its polarity as a parameter too.
   Prusinkiewicz's introductory note on modelling Anabaena catenula, L-system 4. */
#include "anabaena.h"
Lsystem: 1
derivation length: 15
Axiom: M(5, RIGHT)
M(t, p) : t < 5 --> M(t + 1, p)
M(t, p) : t == 5 && p == LEFT --> M(1, LEFT) M(2, RIGHT)
M(t, p) : t == 5 && p == RIGHT --> M(2, LEFT) M(1, RIGHT)
homomorphism
M(t, p) --> STAGE(t, p)
endlsystem
