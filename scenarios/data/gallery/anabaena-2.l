/* Anabaena with a chain of states that times its divisions.
   Prusinkiewicz's introductory note on modelling Anabaena catenula, L-system 2.
   The arrows over its letters are a parameter here, and their sense is that of L-system 4. */
#include "anabaena.h"
Lsystem: 1
derivation length: 15
Axiom: C(RIGHT)
S(p) --> L(p)
L(p) --> A(p)
A(p) --> B(p)
B(p) --> C(p)
C(p) : p == LEFT --> S(LEFT) L(RIGHT)
C(p) : p == RIGHT --> L(LEFT) S(RIGHT)
homomorphism
S(p) --> STAGE(1, p)
L(p) --> STAGE(2, p)
A(p) --> STAGE(3, p)
B(p) --> STAGE(4, p)
C(p) --> STAGE(5, p)
endlsystem
