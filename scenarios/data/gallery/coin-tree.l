/* A tree that tosses a coin for the sense of each fork.
   Kurth (2007), Specification of Morphological Models with L-Systems and Relational Growth Grammars, figure 6b. */
#define SHRINK 0.7
#define CHANCE 0.5
Lsystem: 1
derivation length: 9
Axiom: A(1)
A(s) --> !(0.08 * s) F(s)
	if (ran(1) < CHANCE) ([-(50) A(SHRINK * s)] [+(10) A(SHRINK * s)])
	else ([+(50) A(SHRINK * s)] [-(10) A(SHRINK * s)])
endlsystem
