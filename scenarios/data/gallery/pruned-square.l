/* A plant that is pruned to a square, and answers each cut with a dormant bud.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 9, figure 23.
   A context here passes over side branches, so one more production lets the signal leave one.
   Another erases T, which would otherwise go on removing internodes. */
#define L 5.5
#define prune(x, y) ((x < -L / 2) || (x > L / 2) || (y < 0) || (y > L))
initial line width: 4 pixels
angle: 45
Lsystem: 1
derivation length: 94
ignore: +/
Axiom: F A ?P(0, 0)
A > ?P(x, y) : !prune(x, y) --> O F /(180) A
A > ?P(x, y) : prune(x, y) --> T %
F > T --> S
F > S --> S F
F > [S --> S F
S --> *
T --> *
O > S --> [+F A ?P(0, 0)]
homomorphism
O --> @O(0.12)
S --> @O(0.3)
endlsystem
