/* 300 stems of random heights at random places.
   Kurth (2007), Specification of Morphological Models with L-Systems and Relational Growth Grammars, figure 7. */
n = 0
axiom: !(0.5) for (300) ([@M(ran(100), 0, ran(100)) F(5 + ran(25))])
