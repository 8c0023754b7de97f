/* A stylised flower of five sectors, each with a sepal, a petal and an anther.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 6. The surfaces, sizes and colours are ours. */
surface: s lanceolate
surface: p ovate
color: 1 #4f8a35
color: 2 #d9578f
color: 3 #f0c030
line width increment: 0.08
angle: 45
Lsystem: 1
derivation length: 3
Axiom: ;(1) !(0.08) /(154) B
B --> [&(72) # F(5) ! P]
P --> [S /(72) S /(72) S /(72) S /(72) S]
S --> [^(103) ~s(1.7)] [;(2) ^(72) ~p(2.6)] [;(3) ^(34) F(1) # [-F(0.25)] [+F(0.25)]]
endlsystem
