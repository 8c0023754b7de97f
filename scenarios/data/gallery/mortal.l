/* A herb whose root loses vitality without water, and whose leaves do without light.
   Castellanos, Ramos and Ramos, Semantic Death in Plant's Simulation Using Lindenmayer Systems, section IV-C.
   The paper gives only those two rules: the plant around them is ours. */
#define V_MAX 4
#define THIRST 0.03       /* litres a step */
#define DARK 0.08
#define NODES 9
#define VITALITY(v, isFed) (isFed ? min(V_MAX, v + 1) : v - 1)
module Root, Leaf, Dry
query Water, Light
color: 1 #4f9a35
color: 2 #7a5a3a
Lsystem: 1
derivation length: 30
consider: Root N M
Start: { leaves = 1; dead = 0; isWatered = 1; }
StartEach: { starved = leaves == 0; leaves = 0; }
Axiom: [| f(0.05) ?Water(THIRST)] Root(V_MAX) A(0)
?Water(got) : * { isWatered = got > THIRST / 2; } --> ?Water(dead ? 0 : THIRST)
Root(v) : v <= 0 { dead = 1; } --> M
Root(v) --> Root(VITALITY(v, (isWatered && !starved)))
M < N --> M
M < A(k) --> *
A(k) : k < NODES { leaves = leaves + 1; } --> N /(137.5) [?Light(0) Leaf(V_MAX)] A(k + 1)
M < ?Light(q) Leaf(v) --> Dry
?Light(q) Leaf(v) : v <= 0 --> Dry
?Light(q) Leaf(v) : * { leaves = leaves + 1; } --> ?Light(0) Leaf(VITALITY(v, (q > DARK)))
homomorphism
N --> ;(1) !(0.012) F(0.06)
M --> ;(2) !(0.008) -(5) F(0.05)
Leaf(v) --> &(115 - 12 * v) ~l(0.2)
Dry --> ;(2) &(155) ~l(0.07, 0.14, 0.2)
endlsystem
