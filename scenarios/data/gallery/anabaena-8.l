/* Anabaena whose cells divide at a length, not at an age.
   Prusinkiewicz's introductory note on modelling Anabaena catenula, L-system 8. */
#include "anabaena.h"
#define x_div (a ^ t_div)
#define SMALLER (a ^ t_s / x_div)
#define gr (a ^ dt)
Lsystem: 1
derivation length: 5
Axiom: M(1, RIGHT)
M(x, p) --> M(x * gr, p)
decomposition
maximum depth: 100
M(x, p) : x >= x_div - TIE && p == LEFT --> M(x * SMALLER, LEFT) M(x * (1 - SMALLER), RIGHT)
M(x, p) : x >= x_div - TIE && p == RIGHT --> M(x * (1 - SMALLER), LEFT) M(x * SMALLER, RIGHT)
homomorphism
M(x, p) --> CELL(x, p)
endlsystem
