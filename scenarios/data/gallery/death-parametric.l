/* A weed that dies at a fixed age, which a parameter counts.
   Castellanos, Ramos and Ramos, Semantic Death in Plant's Simulation Using Lindenmayer Systems, section III-C. */
#define LIFETIME 4
#define OLDER F(t + 1, v)
color: 1 #4f9a35
color: 2 #7a5a3a
initial line width: 0.2
angle: 25.7
stack: 11 0 0
Lsystem: 1
derivation length: 4
Axiom: F(1, LIFETIME)
F(t, v) : t < v --> OLDER [+OLDER] OLDER [-OLDER] OLDER
F(t, v) : t >= v --> M(t, v)
homomorphism
F(t, v) --> ;(1) F
M(t, v) --> ;(2) F
endlsystem
