/* A young apple tree whose boughs sink as their fruit swells.

   It grows for SHOOTS steps, and then sets fruit on its spurs. The model says nothing of bending: it gives
   its tissue, and its weight does the rest. Wood that is laid down in a bent bough keeps it bent.
   Lengths are in metres, and ages in steps. */

#define SHOOTS 14        /* the steps in which it grows in length */
#define INTERNODE 0.085
#define SET 0.3          /* the share of spurs that bear */
#define APPLE 0.075      /* the diameter of a ripe one */
#define SWELLING 14      /* the steps that it takes to ripen */
#define THICKENING 0.00062

module Apex, Wood, Spur, Fruit

surface: l ovate
color: 1 #6b5443
color: 2 #5c8f35
color: 3 #9dbb45
color: 4 #c8372d

Lsystem: 1
derivation length: 30
StartEach: { step = step + 1; }
Axiom: @Modulus(3e9) @Density(850) @Strength(5e7) ;(1) for(i = 1, 6)(Wood(36 - 2 * i) F(0.12)) Apex(0)

Apex(order) : step > SHOOTS --> *
Apex(order) : order == 0 && step <= 6 --> Wood(23 - 2.5 * step) F(INTERNODE) /(137.5) [&(52 + ran(10)) Apex(1)] Apex(0)
Apex(order) : * { forks = order < 2 && ran(1) < 0.3; } -->
	+(nran(0, 4)) ^(nran(1, 4)) Wood(4 - 2 * order) F(INTERNODE * 0.8 ^ max(0, order - 1))
	[/(ran(360)) Spur] if(forks)([+(ran(1) < 0.5 ? 45 : -45) Apex(order + 1)]) Apex(order)

Wood(rings) --> Wood(rings + (step <= SHOOTS ? 1 : 0.1))
Spur : step == SHOOTS + 2 && ran(1) < SET --> Spur Fruit(0)
Fruit(ripeness) : ripeness < 1 --> Fruit(ripeness + 1 / SWELLING)

homomorphism
Wood(rings) --> !(0.004 + THICKENING * rings * (1 + rings / 60))
Spur --> ;(2) for(4)([&(55) f(0.02) @v &(20) ~l(0.075)] /(100))
Fruit(ripeness) --> [@R(0, -1, 0) f(0.01 + APPLE * ripeness / 2) ;(ripeness < 0.7 ? 3 : 4) @!(14) @O(APPLE * ripeness)]
endlsystem
