/* A curve in two colours whose outline is like a butterfly.
   Bach, Kim, Belemlih and Wang, L-system in Theory and Action, part I, example 2. */
color: 1 #8c5a3c
color: 2 #3f9a35
color: 3 #8fbf3a
initial line width: 2 pixels
angle: 35
n = 10
axiom: F + + F + + F
F --> + ;(1) F - - ;(2) F +
