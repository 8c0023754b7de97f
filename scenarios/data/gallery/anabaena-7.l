/* Anabaena whose cells grow exponentially, so that its length never jumps.
   Prusinkiewicz's introductory note on modelling Anabaena catenula, L-system 7. */
#include "anabaena.h"
Lsystem: 1
derivation length: 5
Axiom: M(0, RIGHT)
M(t, p) --> M(t + dt, p)
decomposition
maximum depth: 100
M(t, p) : t >= t_div - TIE && p == LEFT --> M(t - t_div + t_s, LEFT) M(t - t_div + t_l, RIGHT)
M(t, p) : t >= t_div - TIE && p == RIGHT --> M(t - t_div + t_l, LEFT) M(t - t_div + t_s, RIGHT)
homomorphism
M(t, p) --> CELL(a ^ t, p)
endlsystem
