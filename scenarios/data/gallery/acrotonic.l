/* Acrotonic branching: the apex gains vigour as it rises, and hands that to its branches.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 8, figure 16.
   The paper does not list it: this is written from its description. */
#define NODES 8
initial line width: 4 pixels
angle: 45
Lsystem: 1
derivation length: 16
Axiom: A(1)
A(vigour) : vigour <= NODES --> F [-B(vigour)] [+B(vigour)] A(vigour + 1)
B(vigour) : vigour > 0 --> F(0.5) B(vigour - 1)
endlsystem
