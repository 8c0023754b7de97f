/* An insect that walks a plant depth first and eats its buds. A branch with no buds left wilts.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 8, figure 21.
   The paper does not list it: this is written from its description. */
#define FORKS 4
/* What an internode has seen of the insect. */
#define FRESH 0
#define ARRIVED 1
#define ON_SIDE 2
#define RETURNED 3
#define ON_MAIN 4
#define LEAVING 5
#define WILTED 6
module Bud
color: 1 #4f8f35
color: 2 #a08050
color: 3 #d02818
color: 4 #e8b820
Lsystem: 1
derivation length: 30
ignore: +-/
StartEach: { step = step + 1; }
Axiom: I(0, FRESH, 1) Bud
table: step <= FORKS
I(side, state, l) < Bud --> [+(32) I(1, FRESH, 0.72 * l) Bud] -(24) I(0, FRESH, 0.8 * l) Bud
table: step == FORKS + 1
I(side, state, l) : l == 1 --> I(side, ARRIVED, l)
table: step > FORKS + 1
I(s, below, k) < I(side, state, l) : below == (side ? ARRIVED : RETURNED) --> I(side, ARRIVED, l)
I(side, state, l) < Bud : state == ARRIVED --> *
I(side, state, l) > Bud : state == ARRIVED --> I(side, LEAVING, l)
I(side, state, l) > [I(s, above, k) : state == ON_SIDE && above == LEAVING --> I(side, RETURNED, l)
I(side, state, l) > I(s, above, k) : state == ON_MAIN && above == LEAVING --> I(side, LEAVING, l)
I(side, state, l) : state % 2 == 1 --> I(side, state + 1, l)
homomorphism
I(side, state, l) : state == WILTED --> ;(2) !(0.05 * l) for (4) (+(9) F(l / 4))
I(side, state, l) --> ;(1) !(0.08 * l) F(l / 2) if (state % 2 == 1) ([;(3) @O(0.17) f(0.1) @O(0.11)]) F(l / 2)
Bud --> ;(4) @O(0.11)
endlsystem
