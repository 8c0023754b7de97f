/* A wreath of stars, from nested repetitions.
   Kurth (2007), Specification of Morphological Models with L-Systems and Relational Growth Grammars, figure 2b. */
initial line width: 2 pixels
n = 0
axiom: for (20) (for (36) (F -(165) F -(165)) -(270))
