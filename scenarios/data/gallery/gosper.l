/* The hexagonal Gosper curve.
   Kurth (2007), Specification of Morphological Models with L-Systems and Relational Growth Grammars, figure 5a. */
initial line width: 4 pixels
angle: 60
n = 4
draw: A B
axiom: A
A --> A - B - - B + A + + A A + B -
B --> + A - B B - - B - A + + A + B
