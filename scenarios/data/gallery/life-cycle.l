/* A whole life: seed, growth, death from the base up, and decay.
   Castellanos, Ramos and Ramos, Semantic Death in Plant's Simulation Using Lindenmayer Systems, section IV-A.
   Its conditions and contexts come before p1 to p3. With its V_MAX of 100 a plant would have more than
   10^20 nodes, so ours is smaller. The child of p4 stands in brackets: as printed it comes between a
   node and that node's branches, and the stem can then lengthen faster than death climbs it. */
#define V_MAX 5
#define T_MAX 10
#define REMAINS 1         /* 1 keeps a rotten node (p9.1), and 0 removes it (p9.2) */
color: 1 #4f9a35
color: 2 #7a5a3a
angle: 28
Lsystem: 1
derivation length: 15
ignore: +-
Axiom: S
S --> N(1, 1)
M(w, u) < N(v, t) --> M(v, t)
N(v, t) : t > T_MAX --> M(v, t + 1)
N(v, t) : v >= V_MAX --> N(v, t + 1)
N(v, t) : v == ceil(0.7 * V_MAX) --> N(v + 1, t + 1) [N(1, 1)]
N(v, t) : * { draw = ran(1); } --> N(v + 1, t + 1) if (draw < 0.15) ([+N(1, 1)]) else if (draw < 0.3) ([-N(1, 1)])
M(v, t) : v <= 0 --> if (REMAINS) (M(0, t + 1))
M(v, t) --> M(v - 1, t + 1)
homomorphism
N(v, t) --> ;(1) !(0.03 + 0.1 * v / V_MAX) F
M(v, t) --> ;(2) !(0.03 + 0.1 * v / V_MAX) F
endlsystem
