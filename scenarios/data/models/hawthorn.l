/* A hawthorn that takes the shape of the wind.

   Its shoots grow upward and outward, whatever the weather. But they are soft in their first steps, and
   harden as the wind holds them; and wood thickens where it feels stress.
   Lengths are in metres, ages in steps, and stress in pascals. */

#define INTERNODE 0.13
#define FORKING 0.55     /* the chance of a side shoot at a node */
#define GREEN 2.5e8      /* the modulus of a new shoot */
#define WOODY 8e9
#define HARDENING 2      /* the factor by which it rises in a step */
#define BEARABLE 3e6     /* wood thickens faster under more stress than this */
#define LEAF_LIFE 14

module Apex, Wood, Leaves
query Stress

surface: l kite
color: 1 #574a3e
color: 2 #4f8232

Lsystem: 1
derivation length: 24
Axiom: @Density(850) ;(1) @!(6) for(4)(Wood(0.04, WOODY) F(0.15) ?Stress(0)) for(3)([&(25) Apex(1) ?H(0, 1, 0) ?U(0, 0, 0)] /(120))

Apex(vigour) ?H(x, y, z) ?U(ux, uy, uz) : vigour < 0.2 --> *
Apex(vigour) ?H(x, y, z) ?U(ux, uy, uz) -->
	&(14 * uy + nran(0, 9)) +(nran(0, 9)) Wood(0.003 + 0.005 * vigour, GREEN) F(INTERNODE * vigour ^ 0.5) ?Stress(0) Leaves(0) /(137.5)
	if(ran(1) < FORKING)([&(50) Apex(0.66 * vigour) ?H(0, 1, 0) ?U(0, 0, 0)])
	Apex(0.95 * vigour) ?H(0, 1, 0) ?U(0, 0, 0)

Wood(width, modulus) > F(length) ?Stress(stress) -->
	Wood(width * (1 + 0.12 * min(1, stress / BEARABLE)) + 0.0003 * (width < 0.02), min(WOODY, HARDENING * modulus))

Leaves(age) : age > LEAF_LIFE --> *
Leaves(age) --> Leaves(age + 1)

homomorphism
Wood(width, modulus) --> @Modulus(modulus) !(width)
Leaves(age) --> [;(2) for(3)([&(65) f(0.015) @v ~l(0.06)] /(120))]
endlsystem
