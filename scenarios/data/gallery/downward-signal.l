/* A signal that starts at the apex, runs down the stem, and leaves a branch at each node.
   Kurth (2007), Specification of Morphological Models with L-Systems and Relational Growth Grammars, figure 14. */
#define GREEN 2
#define BLUE 3
#define RED 4
color: 2 #3f9f3f
color: 3 #3f5fcf
color: 4 #d03020
color: 14 #e0b820
stack: 22 0 0
Lsystem: 1
derivation length: 12
Axiom: A(0)
A(t) : t < 5 --> B(10, GREEN) A(t + 1)
A(t) : t == 5 --> B(10, RED)
B(s, own) > B(r, above) : own == GREEN && above == RED --> B(s, RED)
B(s, own) : own == RED --> B(s, BLUE) [/(ran(360)) -(30) ;(14) !(1) F(30)]
homomorphism
B(s, own) --> ;(own) !(3) F(s)
endlsystem
