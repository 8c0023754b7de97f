/* A clock whose hands are turned by an interpretive rule. A step is a minute.
   Kurth (2007), Specification of Morphological Models with L-Systems and Relational Growth Grammars, section 4.3. The dial is ours. */
color: 1 #30343a
Lsystem: 1
derivation length: 610
Axiom: ;(1) D [A(0, 0.5) !(7) F(60)] A(0, 6) !(4) F(100)
A(t, speed) --> A(t + 1, speed)
homomorphism
A(t, speed) --> -(speed * t)
D --> for (hour = 1, 12) ([-(30 * hour) f(112) @O(9)])
endlsystem
