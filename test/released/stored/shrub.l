/* Asks for light, water and its cuts, and draws random numbers, so that a run's whole state matters. */
#define VIGOUR 0.2
query Light, Clip, Water
axiom: [&(180) !(0.004) R(0) ?Water(0.01)] !(0.01) A(0) ?Light(0)
A(n) ?Light(q) : q > 0.1 --> F(VIGOUR * q) ?Clip(1) [&(60) /(ran(360)) ~l(0.08)] [&(50) B] /(137.5) A(n + 1) ?Light(0)
B --> F(0.1) ?Clip(1) ~l(0.06) B
R(sum) ?Water(got) --> +(nran(0, 15)) F(got) R(sum + got) ?Water(0.01)
