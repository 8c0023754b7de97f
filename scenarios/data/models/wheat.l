/* A culm of wheat. It lengthens, heads, and fills its ear.

   The straw is hollow, so its modulus and density are those of a solid stem that weighs and bends as it does.
   Its foot is the weakest part, and gives way for good under a lasting load: that is lodging.
   Lengths are in metres, and ages in steps. */

#define STRAW 0.085      /* the length that it gains in a step */
#define HEADING 11       /* the step in which the ear shows */
#define FILLING 8        /* the steps that the grain takes to fill */
#define MODULUS 3.5e9
#define FOOT 0.3         /* the foot's modulus, as a share of that */
#define YIELD 9e6        /* the stress under which the foot starts to give, in pascals */

module Apex, Foot, Ear, Blade
query Stress

surface: l lanceolate
color: 1 #a9a84a
color: 2 #7c9a3c
color: 3 #d6b455

Lsystem: 1
derivation length: 24
StartEach: { step = step + 1; }
Axiom: @Density(300) @LeafMass(0.08) ;(1) @!(5) !(0.004) /(ran(360)) &(ran(4))
	Foot(0) F(0.05) ?Stress(0) @Relaxation(0) @Modulus(MODULUS * (0.8 + ran(0.4))) Apex(0.9 + ran(0.2))

Apex(vigour) : step == HEADING --> Ear(0.3)
Apex(vigour) --> !(0.004 - 0.00015 * step) F(STRAW * vigour) if(step % 3 == 2)(/(160 + ran(40)) Blade) Apex(vigour)
Ear(fill) : fill < 1 --> Ear(fill + 0.7 / FILLING)
Foot(creep) > F(length) ?Stress(stress) --> Foot(stress > YIELD ? 0.8 : 0)

homomorphism
Foot(creep) --> @Modulus(FOOT * MODULUS) @Relaxation(creep)
Blade --> [;(2) &(35) ~l(0.1, 0.22, 0.3)]
Ear(fill) --> ;(3) @Density(200 + 400 * fill) @!(6) !(0.008) F(0.015) !(0.006 + 0.007 * fill) F(0.055) !(0.007) F(0.02)
endlsystem
