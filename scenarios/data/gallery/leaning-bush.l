/* A coloured bush with more branches on one side.
   Bach, Kim, Belemlih and Wang, L-system in Theory and Action, part I, example 4. */
color: 1 #8c5a3c
color: 2 #3f9a35
color: 3 #8fbf3a
angle: 22
n = 5
axiom: F
F --> ;(1) F F - [;(2) - F + F + F + F + F] + [;(3) - F + F + F]
