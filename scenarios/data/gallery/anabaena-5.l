/* Anabaena in continuous time. It is right only for a dt of up to 0.8.
   Prusinkiewicz's introductory note on modelling Anabaena catenula, L-system 5. */
#include "anabaena.h"
Lsystem: 1
derivation length: 5
Axiom: M(0, RIGHT)
M(t, p) : t + dt < t_div - TIE --> M(t + dt, p)
M(t, p) : p == LEFT --> M(t + dt - t_div + t_s, LEFT) M(t + dt - t_div + t_l, RIGHT)
M(t, p) : p == RIGHT --> M(t + dt - t_div + t_l, LEFT) M(t + dt - t_div + t_s, RIGHT)
homomorphism
M(t, p) --> CELL(1 + t, p)
endlsystem
