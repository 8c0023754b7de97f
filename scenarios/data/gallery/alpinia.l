/* The rhizome of Alpinia, seen from above. It rots from its oldest end, and so breaks into separate plants.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 7, figure 15.
   The paper does not list it: this is written from its description.
   The metric `pieces` counts the plants. */
#define LIFE 7            /* years that a segment lasts */
module Segment
color: 1 #8a6a40
color: 2 #4f8f35
Lsystem: 1
seed: 0
derivation length: 13
Axiom: Segment(0) A(1)
A(side) --> [+(60 * side + nran(0, 8)) Segment(0) A(-side)] -(60 * side + nran(0, 8)) Segment(0) A(side) : 0.4
A(side) --> +(60 * side + nran(0, 8)) Segment(0) A(-side) : 0.6
Segment(age) : age + 1 < LIFE --> Segment(age + 1)
Segment(age) : age + 1 >= LIFE --> f(1)
homomorphism
Segment(age) --> ;(1) !(0.07 + 0.025 * age) F(1)
A(side) --> ;(2) @O(0.3)
endlsystem
