/* A curve of two letters that both draw.
   Bach, Kim, Belemlih and Wang, L-system in Theory and Action, part III, example 5. */
initial line width: 2 pixels
angle: 60
n = 8
draw: A B
axiom: A
A --> B - A - A
B --> A + B + B
