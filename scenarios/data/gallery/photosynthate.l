/* Borchert and Slade's tree, shedding the branches that use more photosynthate than they make.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 8, figure 19.
   The paper does not list it: this is written from its description. */
#include "borchert-slade.h"
#define YIELD 7           /* of a shoot, where an internode uses 1 */
#define NEW I(YIELD - 1, 0)
Lsystem: 1
derivation length: 30
ignore: +-/
Axiom: NEW A(1)
A(k) --> /(PHI) if (ran(1) < FORKING(k)) ([+(ALPHA) NEW A(k + 1)]) -(BETA) NEW A(k + 1)
/* An internode holds the balance of all that it carries, which moves down one internode a step. */
I(balance, age) : balance < 0 --> %
I(balance, age) > [I(side, a) =] I(main, b) --> I(max(0, side) + max(0, main) - 1, age + 1)
I(balance, age) > [I(side, a) --> I(side - 1, age + 1)
I(balance, age) > I(main, b) --> I(main - 1, age + 1)
I(balance, age) > A(k) --> I(YIELD - 1, age + 1)
I(balance, age) --> I(-1, age + 1)
[] --> *
homomorphism
I(balance, age) --> !(0.07 * 1.09 ^ age) F
endlsystem
