/* A fern whose side branches start after a delay.
   Kurth (2007), Specification of Morphological Models with L-Systems and Relational Growth Grammars, figure 8. */
#define DELAY 6
initial line width: 2 pixels
Lsystem: 1
derivation length: 32
Axiom: A(0, 1)
A(t, k) --> if (t > 0) (A(t - 1, k)) else (F(1) [-(k * 45) A(DELAY, k)] F(1) -(3) A(0, -k))
F(x) --> F(1.15 * x)
endlsystem
