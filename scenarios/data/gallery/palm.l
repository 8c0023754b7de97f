/* A date palm, which sheds a frond for each that it makes.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 7, figure 14.
   The paper does not list it: this is written from its description. */
#define FRONDS 34         /* the steps that a frond lives */
#define FROND 3           /* its length */
module Frond, Scar
color: 1 #7a6244
color: 2 #4c7f35
surface: l lanceolate
Lsystem: 1
derivation length: 130
Axiom: ;(1) !(0.36) A
A --> F(0.05) /(137.5) [Frond(0)] A
Frond(age) : age < FRONDS - 1 --> Frond(age + 1)
Frond(age) --> Scar %
homomorphism
Scar --> &(40) f(0.17) !(0.13) F(0.2)
Frond(age) : * { size = FROND * min(1, (age + 4) / 12); } -->
	;(2) &(4 + 100 * age / FRONDS) for (i = 1, 24) (
		!(0.04 - 0.0014 * i) &(1 + age / 16) F(size / 24)
		if (i > 3) (for (side = 0, 1) ([+((2 * side - 1) * (65 - i)) ^(15) ~l(size / 8, size / 5 * sin(25 + 5.5 * i), size / 8)])))
endlsystem
