/* A beet whose roots grow where they find water, and whose leaves grow by what the roots take.

   Lengths are in metres, and water in litres. */

#define THIRST 0.003      /* what a root tip asks for in a step */
#define ROOT 0.03         /* and how far it grows if it gets all of that */
#define DRY 0.15          /* a tip that gets less than this share dies */
#define LEAF_WATER 0.15   /* the water that makes a leaf of full size */
#define LEAF 0.2

#define TIP(order, age) Tip(order, age) ?Water(THIRST) ?L(0, 0, 0) ?U(0, 0, 0)

module Crown, Tip, Root, Leaf
query Water

surface: l ovate
color: 1 #b89878
color: 2 #8a2f45
color: 3 #44803a
contour sides: 4

Lsystem: 1
derivation length: 30
Start: { stored = 0; }
Axiom: [;(1) /(ran(360)) | TIP(0, 0)] ;(2) @O(0.05) Crown(0)

Tip(order, age) ?Water(got) ?L(lx, ly, lz) ?U(ux, uy, uz) : got < DRY * THIRST || age > (order == 0 ? 30 : order == 1 ? 14 : 4) --> *
Tip(order, age) ?Water(got) ?L(lx, ly, lz) ?U(ux, uy, uz) : * {
		stored = stored + got;
		sinking = order == 0 ? 30 : 9;
	} -->
	+(nran(0, 9) - sinking * ly) &(nran(0, 9) - sinking * uy) Root(order, 0) F(ROOT * got / THIRST) /(137.5)
	Root(order, -1, got / THIRST) TIP(order, age + 1)
Root(order, age) --> Root(order, age + 1)

Crown(count) : count < 30 { size = LEAF * min(1, sqrt(stored / LEAF_WATER)); stored = 0; } -->
	/(137.5) [Leaf(0, size)] Crown(count + 1)
Leaf(age, size) : age > 14 --> %
Leaf(age, size) --> Leaf(age + 1, size)

decomposition
Root(order, age, wet) : order < 2 && ran(1) < wet * (order == 0 ? 1 : 0.6) --> [&(75) TIP(order + 1, 0)]
Root(order, age, wet) --> *

homomorphism
Root(order, age) --> !(order == 0 ? 0.002 + 0.00003 * age ^ 2 : 0.003 / order)
Leaf(age, size) : * { grown = size * min(1, (age + 1) / 4); } -->
	&(8 + 4 * age) !(0.006) F(0.6 * grown) &(15) ;(3) ~l(grown)
endlsystem
