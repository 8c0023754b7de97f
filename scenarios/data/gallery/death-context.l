/* Death that passes from a segment to the one above it.
   Castellanos, Ramos and Ramos, Semantic Death in Plant's Simulation Using Lindenmayer Systems, section III-E. */
color: 1 #4f9a35
color: 2 #7a5a3a
stack: 1 0 0
Lsystem: 1
derivation length: 4
Axiom: M F F F F
M < F --> M
homomorphism
F --> ;(1) !(0.3) F
M --> ;(2) !(0.2) F
endlsystem
