/* An open model as cpfg takes it. A tip that comes too near to a stronger one stops.
   espalier run thicket.l --env thicket.e */
Lsystem: 1
derivation length: 14
consider: A?E
Axiom: !(0.06) F(1) A(1) ?E(1)
A(vigor) > ?E(free) : free --> [+(28) F(0.5) A(0.9 * vigor) ?E(0.9 * vigor)] -(17) /(180) F(0.6) A(0.97 * vigor) ?E(0.97 * vigor)
A(vigor) --> *
?E(free) --> *
endlsystem
