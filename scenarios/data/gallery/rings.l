/* A curve of looped squares.
   Bach, Kim, Belemlih and Wang, L-system in Theory and Action, part III, example 2. */
initial line width: 2 pixels
angle: 90
n = 4
axiom: F + F + F + F
F --> F F + F + F + F + F - F
