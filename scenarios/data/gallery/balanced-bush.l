/* A coloured bush with as many branches on each side.
   Bach, Kim, Belemlih and Wang, L-system in Theory and Action, part I, example 5.
   The paper does not list it: this is written from its description. */
color: 1 #8c5a3c
color: 2 #3f9a35
color: 3 #8fbf3a
initial line width: 2 pixels
angle: 22
n = 4
axiom: F
F --> ;(1) F F [;(2) + + F - F - F] [;(3) - - F + F + F]
