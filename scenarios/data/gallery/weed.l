/* A branching weed.
   Kurth (2007), Specification of Morphological Models with L-Systems and Relational Growth Grammars, figure 4. */
initial line width: 3 pixels
angle: 25.7
n = 4
axiom: F
F --> F [-F] F [+F] F
