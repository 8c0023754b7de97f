/* A goosefoot that avoids shade: it grows tall and branches little where red light is scarce beside far-red.

   Leaves absorb red light and scatter far-red, so the ratio of the two at a stem tells of neighbours before
   they shade it. The scenario's first two wavebands must be red and far-red. Lengths are in metres. */

#define INTERNODE 0.018   /* in open daylight */
#define STRETCH 4         /* how much longer it is where there is no red light at all */
#define DAYLIGHT 0.95     /* the ratio at a stem in the open */
#define BRANCHING 0.75    /* a bud grows only above this ratio */
#define LEAF 0.085
#define NODES 16

module Apex, Stem, Leaf, Bud
query Spectrum

surface: l ovate
color: 1 #7fa356
color: 2 #4f8a45
contour sides: 5

Lsystem: 1
derivation length: 22
Axiom: ;(1) /(ran(360)) Apex(0, 0)

Apex(order, node) : node < (order == 0 ? NODES : 5) -->
	^(nran(0, 2) + 5 * order) !(0.009 / (1 + order) * (1 - 0.7 * node / NODES)) ?Spectrum(0, 0) Stem(INTERNODE / 6, 0)
	/(137.5) [Leaf(0, LEAF / (1 + 0.5 * order))] Bud(order, 0) Apex(order, node + 1)

/* An internode lengthens for five steps, by the light on its own side. */
?Spectrum(red, farRed) Stem(length, age) : age < 5 {
		ratio = farRed > 0 ? red / farRed : DAYLIGHT;
		longer = length + INTERNODE / 6 * (1 + STRETCH * max(0, 1 - ratio / DAYLIGHT));
	} --> ?Spectrum(0, 0) Stem(longer, age + 1)
?Spectrum(red, farRed) Stem(length, age) --> Stem(length, age)
Leaf(age, size) --> Leaf(age + 1, size)

Bud(order, age) : order > 0 --> *
Bud(order, age) ?Spectrum(red, farRed) : red > BRANCHING * farRed --> [&(55) Apex(1, 0)]
Bud(order, age) ?Spectrum(red, farRed) --> *
Bud(order, age) : age == 3 --> Bud(order, age) ?Spectrum(0, 0)
Bud(order, age) --> Bud(order, age + 1)

homomorphism
Stem(length, age) --> F(length)
Leaf(age, size) : * { grown = size * min(1, (age + 1) / 4); } --> &(55) !(0.002) F(grown / 2) &(35) ;(2) ~l(1.4 * grown, grown, grown)
endlsystem
