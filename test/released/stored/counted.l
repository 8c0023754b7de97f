#define SCALE 1
query Count
axiom: !(0.01) A ?Count(0, 0)
A ?Count(n, y) --> F(SCALE * n) B(y) A ?Count(0, 0)
