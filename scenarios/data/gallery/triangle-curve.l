/* Triangles that grow on the sides of triangles.
   Bach, Kim, Belemlih and Wang, L-system in Theory and Action, part I, example 3.
   The paper lists only its axiom: the production is written from its description. */
initial line width: 2 pixels
angle: 120
n = 5
axiom: F - F - F
F --> F + F - F - F + F
