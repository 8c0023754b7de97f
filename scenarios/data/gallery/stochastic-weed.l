/* A weed with three productions that are equally likely.
   Bach, Kim, Belemlih and Wang, L-system in Theory and Action, part I. */
initial line width: 3 pixels
angle: 25.7
n = 5
axiom: F
F (0.33) --> F [+F] F [-F] F
F (0.33) --> F [+F] F
F (0.33) --> F [-F] F
