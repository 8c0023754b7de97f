/* Mesotonic branching: a signal rises through the plant, and stops each branch whose apex it overtakes.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 8, equation 6.
   The printed p2 lacks its +, and p9 must come first. */
#define m 3               /* the plastochron of the main axis */
#define n 4               /* and of a branch */
#define u 4               /* the steps that the signal takes for an internode of the main axis */
#define v 2               /* and of a branch */
line style: pixel
initial line width: 3 pixels
line width increment: 4
Lsystem: 1
derivation length: 60
ignore: +-/
Axiom: S(0) F(1, 0) A(0)
S(i) < B(j) --> *
A(i) : i < m - 1 --> A(i + 1)
A(i) : i == m - 1 --> [+(60) F(1, 1) B(0)] F(1, 0) /(180) A(0)
B(i) : i < n - 1 --> B(i + 1)
B(i) : i == n - 1 --> F(1, 1) B(0)
S(i) : i < u + v --> S(i + 1)
S(i) : i == u + v --> *
S(i) < F(l, o) : (o == 0) && (i == u - 1) --> # F(l, o) ! S(0)
S(i) < F(l, o) : (o == 1) && (i == v - 1) --> # F(l, o) ! S(0)
endlsystem
