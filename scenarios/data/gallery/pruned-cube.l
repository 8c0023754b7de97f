/* Borchert and Slade's tree, pruned to a cube.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 9, figure 24.
   A context here passes over side branches, so one more production lets the signal leave one.
   Another erases T, which would otherwise go on removing internodes.
   A woken bud is at least 1 step old, where the chance of forking is defined. */
#include "borchert-slade.h"
#define L 12
#define prune(x, y, z) (abs(x) > L / 2 || abs(z) > L / 2 || y < 0 || y > L)
#define AGE(m, n) max(1, 0 * m + 1 * n - 5)
#define QUERY ?P(0, 0, 0)
Lsystem: 1
seed: 0
derivation length: 27
ignore: +-/
Axiom: !(0.1) F A(1) QUERY
A(k) > ?P(x, y, z) : !prune(x, y, z) --> /(PHI) [+(ALPHA) F A(k + 1) QUERY] -(BETA) F A(k + 1) : FORKING(k)
A(k) > ?P(x, y, z) : !prune(x, y, z) --> /(PHI) B(k + 1, k + 1) -(BETA) F A(k + 1) : 1 - FORKING(k)
A(k) > ?P(x, y, z) : prune(x, y, z) --> T %
F > T --> S
F > S --> S F
F > [S --> S F
S --> *
T --> *
B(m, n) > S --> [+(ALPHA) F A(AGE(m, n)) QUERY]
B(m, n) > F --> B(m + 1, n)
endlsystem
