/* Sierpinski's median curve, which is closed.
   Bach, Kim, Belemlih and Wang, L-system in Theory and Action, part III, example 1. */
initial line width: 4 pixels
angle: 45
n = 6
draw: L R
axiom: L - - F - - L - - F
L --> + R - F - R +
R --> - L + F + L -
