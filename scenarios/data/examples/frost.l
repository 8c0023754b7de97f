/* A shrub whose buds grow only where it is warm enough. */
#define FROST 5
module Bud
query Temperature
Lsystem: 1
derivation length: 9
Axiom: Bud(0) ?Temperature(0)
Bud(age) ?Temperature(degrees) : degrees > FROST -->
	!(0.03 * 0.75 ^ age) F(0.25) /(137.5) [&(35) Bud(age + 1) ?Temperature(0)] Bud(age + 1) ?Temperature(0)
homomorphism
Bud(age) --> [&(50) ~l(0.12)] [^(50) ~l(0.12)]
endlsystem
