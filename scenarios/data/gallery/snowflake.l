/* Koch's snowflake curve.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 6. */
initial line width: 4 pixels
n = 4
axiom: F(1) -(120) F(1) -(120) F(1)
F(s) --> F(s/3) +(60) F(s/3) -(120) F(s/3) +(60) F(s/3)
