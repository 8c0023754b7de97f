/* A Koch curve that turns left by 75 degrees and right by 135.
   Bach, Kim, Belemlih and Wang, L-system in Theory and Action, part III, example 4. */
n = 5
axiom: F
F --> F +(75) F -(135) F -(135) F +(75) F
