/* Borchert and Honda's tree, whose apices share a flux. Pruning sends more of it to those that remain.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 8, figure 20.
   The paper does not list it: this is written from its description. */
#define PRUNE 0           /* the step in which the lowest side branch is cut; 0 is never */
#define MAIN 0.62         /* the weight of the main branch at a fork */
#define FLUX 7            /* that enters the base in a step */
#define COST 2.5          /* of a fork */
#define NEW(side) I(side, 1, 0, MAIN, depth + 1) A(0)
Lsystem: 1
derivation length: 36
ignore: +-/
StartEach: { step = step + 1; }
Axiom: I(0, 1, FLUX, MAIN, 0) A(0)
/* An internode holds the apices above it, which is passed down; its flux, which is passed up; and the share of that
   which goes on to its main branch. */
#define OWN_FLUX (side ? (1 - given) * below : given * below)
I(side, size, flux, share, depth) : side && depth == 1 && step == PRUNE --> %
I(s, n, below, given, d) < I(side, size, flux, share, depth) > [I(s1, n1, f1, h1, d1) =] I(s2, n2, f2, h2, d2) -->
	I(side, n1 + n2, OWN_FLUX, MAIN * n2 / (MAIN * n2 + (1 - MAIN) * n1), depth)
I(s, n, below, given, d) < I(side, size, flux, share, depth) --> I(side, 1, OWN_FLUX, MAIN, depth)
I(side, size, flux, share, depth) > [I(s1, n1, f1, h1, d1) =] I(s2, n2, f2, h2, d2) -->
	I(side, n1 + n2, flux, MAIN * n2 / (MAIN * n2 + (1 - MAIN) * n1), depth)
I(side, size, flux, share, depth) > I(s2, n2, f2, h2, d2) --> I(side, n2, flux, 1, depth)
I(side, size, flux, share, depth) < A(store) : store + flux >= COST --> /(180) [+(38) NEW(1)] -(14) NEW(0)
I(side, size, flux, share, depth) < A(store) --> A(store + flux)
homomorphism
I(side, size, flux, share, depth) --> !(0.035 * size ^ 0.4) F(0.88 ^ depth)
endlsystem
