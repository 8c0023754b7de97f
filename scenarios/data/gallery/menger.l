/* A Menger sponge: each cube gives way to 20, or with DEPTH 0 each tile to 8, as in the paper.
   Kurth (2007), Specification of Morphological Models with L-Systems and Relational Growth Grammars, figure 9. */
#define DEPTH 1
color: 1 #c98a4b
Lsystem: 1
derivation length: 3
Axiom: ;(1) A(0, 0.5, 0, 1)
A(x, y, z, s) --> for (i = -1, 1) (for (j = -1, 1) (for (k = -DEPTH, DEPTH) (
	if (abs(i) + abs(j) + (DEPTH ? abs(k) : 1) > 1) (A(x + i * s / 3, y + j * s / 3, z + k * s / 3, s / 3)))))
homomorphism
maximum depth: 2
A(x, y, z, s) --> [@M(x, y, z) for (4) (Q(s) &(90)) +(90) Q(s) | Q(s)]
Q(s) --> [f(s / 2) &(90) f(s / 2) +(90) f(s / 2) { for (4) (+(90) f(s)) }]
endlsystem
