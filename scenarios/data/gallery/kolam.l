/* The kolam called Anklets of Krishna.
   Kurth (2007), Specification of Morphological Models with L-Systems and Relational Growth Grammars, figure 5b. */
initial line width: 4 pixels
angle: 45
n = 4
axiom: + X + F(0.1) + X
X --> X F X + F(0.1) + X F X
