/* Anabaena's long and short cells, each with a polarity.
   Prusinkiewicz's introductory note on modelling Anabaena catenula, L-system 1.
   The arrows over its letters are a parameter here. */
#include "anabaena.h"
Lsystem: 1
derivation length: 6
Axiom: L(RIGHT)
S(p) --> L(p)
L(p) : p == LEFT --> L(LEFT) S(RIGHT)
L(p) : p == RIGHT --> S(LEFT) L(RIGHT)
homomorphism
S(p) --> CELL(1, p)
L(p) --> CELL(1.6, p)
endlsystem
