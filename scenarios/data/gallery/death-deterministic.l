/* A weed that dies at a fixed age, which its letters count.
   Castellanos, Ramos and Ramos, Semantic Death in Plant's Simulation Using Lindenmayer Systems, section III-B. */
module F1, F2, F3, F4
color: 1 #4f9a35
color: 2 #7a5a3a
initial line width: 0.2
angle: 25.7
stack: 11 0 0
Lsystem: 1
derivation length: 4
Axiom: ;(1) F1
F1 --> F2 [+F2] F2 [-F2] F2
F2 --> F3 [+F3] F3 [-F3] F3
F3 --> F4 [+F4] F4 [-F4] F4
F4 --> M
homomorphism
F1 --> F
F2 --> F
F3 --> F
F4 --> F
M --> ;(2) F
endlsystem
