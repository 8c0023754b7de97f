/* A bluebell whose flower opens, drops its petals and sets fruit.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 7, figure 12.
   The paper does not list it: this is written from its description. */
#define OPEN 3            /* the step in which the bell is fully open */
#define FALL 5            /* and the one in which its first petal falls */
module Stalk, Petal, Ovary
color: 1 #4f8a35
color: 2 #5a62d6
surface: s lanceolate
stack: 1.5 0 0
Lsystem: 1
derivation length: 7
Axiom: ;(1) !(0.06) F(1.6) Stalk(0) Ovary(0) for (i = 0, 4) (/(72) [&(60) ~s(0.3)] [Petal(0, FALL + i % 2)])
Stalk(age) --> Stalk(age + 1)
Ovary(age) --> Ovary(age + 1)
Petal(age, fall) : age + 1 >= fall --> *
Petal(age, fall) --> Petal(age + 1, fall)
homomorphism
Stalk(age) --> for (8) (-(14 * min(1, age / OPEN)) F(0.06 + 0.05 * min(1, age / OPEN)))
Ovary(age) --> @O(0.14 + 0.08 * max(0, age - FALL))
/* A petal is four strips, which curve out, in, and out again as it opens. */
Petal(age, fall) : * { open = min(1, age / OPEN); size = 0.08 + 0.13 * open; } -->
	;(2) &(50) for (i = 0, 3) (
		[{ +(90) f(size * (i == 0 ? 0.1 : 0.55)) -(90) f(size) -(90) f(size * (i == 3 ? 0.55 : 1.1)) -(90)
		if (i == 3) (+(29) f(1.14 * size)) else (f(size)) }]
		f(size) &(i == 0 ? -45 : i == 1 ? -25 + 22 * open : -25 + 70 * open))
endlsystem
