/* Peano's curve, with turns of 72 degrees in place of 90.
   Bach, Kim, Belemlih and Wang, L-system in Theory and Action, part III, example 3. */
initial line width: 2 pixels
angle: 72
n = 4
axiom: X
X --> X F Y F X + F + Y F X F Y - F - X F Y F X
Y --> Y F X F Y - F - X F Y F X + F + Y F X F Y
