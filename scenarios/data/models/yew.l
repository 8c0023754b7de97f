/* A yew that answers the shears by releasing its dormant buds.

   After section 9 of Prusinkiewicz and others (1995), The Artificial Life of Plants. An apex forks
   less as it ages, and leaves dormant buds behind. A cut sends a signal down the stem, and the first
   buds that it reaches start again as young apices. The model knows nothing of the form that it is
   clipped to. Lengths are in metres, ages in steps. */

#define INTERNODE 0.07
#define TWIG 0.003        /* the diameter of a new shoot */
#define SPACING 0.028     /* an apex waits where another organ is this near to its next node */
#define PATIENCE 3        /* and dies after so many tries */
#define FORKING 2.4       /* an apex forks for certain until this age, and then ever less often */
#define LIFESPAN 42       /* the age at which it stops */
#define RELEASED 3        /* the buds that one cut releases */
#define SHADE 0.02        /* needles fall if they get less light than this */
#define NEEDLE_YOUTH 6    /* but not before this age */
#define SEASON 6          /* the steps from one fall of needles to the next */

#define APEX(age, tries) Apex(age, tries) [g(INTERNODE) ?Near(0)]
#define SHOOT(age) Needles(0) Wood(shoots, 1) F(INTERNODE) ?Clip(1) APEX(age, 0)

module Apex, Bud, Needles, Wood, Signal, Stub
query Clip, Near, Light

surface: n needles
color: 1 #5e4632
color: 2 #35602f
color: 3 #4f7d38
contour sides: 3

Lsystem: 1
derivation length: 64
ignore: / & ^ Needles Wood ?Light ?Clip
Start: { step = 0; shoots = 0; }
StartEach: { step = step + 1; shoots = 0; }
Axiom: [SHOOT(1)](0)

/* The shears have been here. The stub loses its apex, sends a signal down, and keeps renewing its needles. */
Needles(age) > F(l) Stub --> Needles(min(age + 1, NEEDLE_YOUTH - 1))
F(l) ?Clip(kept) : kept < 1 --> Signal(RELEASED) F(l) ?Clip(1) Stub %
F(l) > Signal(n) --> Signal(n) F(l)
F(l) > [Signal(n) =] --> Signal(n) F(l)
Bud > Signal(n) : n > 1 --> Signal(n - 1) [&(45 + ran(45)) APEX(1, 0)](shoots)
Bud > Signal(n) --> [&(45 + ran(45)) APEX(1, 0)](shoots)
Signal(n) --> *

/* An apex grows where there is room, and otherwise looks elsewhere. */
Apex(age, tries) [g(l) ?Near(d)] : age > LIFESPAN || tries >= PATIENCE --> *
Apex(age, tries) [g(l) ?Near(d)] : d < SPACING --> /(ran(360)) &(35) APEX(age, tries + 1)
Apex(age, tries) [g(l) ?Near(d)] : ran(1) < FORKING / age -->
	/(120 + ran(60)) Bud /(180) [&(40 + ran(20)) SHOOT(age + 1)](shoots) ^(ran(14)) SHOOT(age + 1)
Apex(age, tries) [g(l) ?Near(d)] --> /(120 + ran(60)) Bud /(180) Bud ^(ran(10)) SHOOT(age + 1)
[](end) --> *

/* Once a season the older needles ask for their light, and those in deep shade fall. */
Needles(age) : age >= NEEDLE_YOUTH && step % SEASON == 0 --> ?Light(0) Needles(age + 1)
Needles(age) --> Needles(age + 1)
?Light(q) Needles(age) : q < SHADE --> *
?Light(q) --> *

/* A stem is as thick as the shoots that it carries. They are counted from left to right, so their
   number is the count at the end of the branch less the count at the stem. */
Wood(start, most) > =](end) : * { shoots = shoots + 1; } --> Wood(shoots - 1, max(most, end - start))
](end) --> ](shoots)

homomorphism
Needles(age) > F(l) --> ;(age < 4 ? 3 : 2) ~n(INTERNODE, l, INTERNODE)
Wood(start, most) --> ;(1) !(TWIG * most ^ 0.36) @!(most > 60 ? 6 : 3)
endlsystem
