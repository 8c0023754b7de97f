/* Lindenmayer's algae, whose lengths are Fibonacci's numbers.
   Bach, Kim, Belemlih and Wang, L-system in Theory and Action, part I. */
color: 1 #2f8f5f
color: 2 #b5cf4a
stack: 0 -1.5 0
n = 6
axiom: A
A --> A B
B --> A
homomorphism
A --> @R(1, 0, 0) ;(1) f(0.5) @O(1) f(0.5)
B --> @R(1, 0, 0) ;(2) f(0.5) @O(0.8) f(0.5)
