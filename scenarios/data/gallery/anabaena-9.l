/* Anabaena whose cells take their polarity from the ages of their walls.
   Prusinkiewicz's introductory note on modelling Anabaena catenula, L-system 9.
   The printed M has a parameter too many, and its two divisions have one condition. They are
   paired here as the text says: the short cell forms at the older wall. */
#include "anabaena.h"
color: 3 #5a4630
Lsystem: 1
derivation length: 6
Axiom: W(0) M(0) W(dt)
W(t) --> W(t + dt)
M(t) : t < t_div - TIE --> M(t + dt)
W(tl) < M(t) > W(tr) : tl < tr --> M(t - t_div + t_l + dt) W(t - t_div) M(t - t_div + t_s + dt)
W(tl) < M(t) > W(tr) : tl > tr --> M(t - t_div + t_s + dt) W(t - t_div) M(t - t_div + t_l + dt)
homomorphism
W(tl) < M(t) > W(tr) --> CELL(1 + t / 2, tr - tl)
W(t) --> @R(1, 0, 0) ;(3) !(1) F(0.05 + 0.04 * max(0, t))
endlsystem
