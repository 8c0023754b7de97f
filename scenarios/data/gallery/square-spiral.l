/* A spiral of nested repetitions.
   Kurth (2007), Specification of Morphological Models with L-Systems and Relational Growth Grammars, figure 2a. */
initial line width: 4 pixels
angle: 90
n = 0
axiom: for (i = 1, 30) (for (2) (for (i) (F) -))
