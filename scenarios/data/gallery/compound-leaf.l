/* A compound leaf of apices (t = 1) and internodes (t = 2).
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 6. */
line style: pixel
angle: 45
n = 6
axiom: !(3) F(1, 1)
F(s, t) : t == 1 --> F(s, 2) [-!(1) F(s, 1)] [+!(1) F(s, 1)] F(s, 2) !(1) F(s, 1)
F(s, t) : t == 2 --> F(2 * s, 2)
!(w) : w < 2 --> !(3)
