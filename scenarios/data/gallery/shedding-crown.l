/* A crown that keeps its size, since it sheds as many branches as it makes.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 7, equation 5. */
initial line width: 4 pixels
angle: 45
n = 9
axiom: A
A --> F(1) [-X(3) B] [+X(3) B] A
B --> F(1) B
X(d) : d > 0 --> X(d - 1)
X(d) : d == 0 --> U %
U --> F(0.3)
