/* A weed whose segments die at random, even below living ones.
   Castellanos, Ramos and Ramos, Semantic Death in Plant's Simulation Using Lindenmayer Systems, section III-D. */
color: 1 #4f9a35
color: 2 #7a5a3a
initial line width: 4 pixels
angle: 25.7
Lsystem: 1
seed: 3
derivation length: 4
Axiom: F
F --> F [+F] F [-F] F : 0.9
F --> M : 0.1
homomorphism
F --> ;(1) F
M --> ;(2) F
endlsystem
