/* A curve of turns by 72 degrees, with clusters like flowers.
   Bach, Kim, Belemlih and Wang, L-system in Theory and Action, part I, example 1. */
initial line width: 2 pixels
angle: 72
n = 4
axiom: F
F --> F + F - F - F + F + F
