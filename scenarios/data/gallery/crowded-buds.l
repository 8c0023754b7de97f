/* Buds that grow only where no other shoot is near.
   Kurth (2007), Specification of Morphological Models with L-Systems and Relational Growth Grammars, figure 18. Lengths are in hundreds of its units. */
#define ROOM 0.6
#define WIDTH 0.05
#define BUDS [+(30) A(0.7) ?Near(0)] -(30) A(1) ?Near(0)
query Near
Lsystem: 1
derivation length: 7
Axiom: !(WIDTH) F(1) BUDS
/* ?Near measures to a shoot's surface. */
A(s) ?Near(d) --> if (d + WIDTH / 2 > ROOM) (/(180) F(s) BUDS)
endlsystem
