/* Borchert and Slade's tree, which forks less often as it ages.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 6. The widths and the leaves are ours. */
#include "borchert-slade.h"
Lsystem: 1
seed: 0
derivation length: 18
Axiom: !(0.6) F A(1)
A(k) --> /(PHI) !(0.55 * 0.87 ^ k) [+(ALPHA) F A(k + 1)] -(BETA) F A(k + 1) : FORKING(k)
A(k) --> /(PHI) !(0.55 * 0.87 ^ k) B -(BETA) F A(k + 1) : 1 - FORKING(k)
homomorphism
A(k) --> [&(40) ~l(0.9)] [^(40) ~l(0.9)]
endlsystem
