/* What the Anabaena models share. A cell's colour shows its polarity, and a picture stacks the steps. */
#define LEFT -1
#define RIGHT 1
#define t_div 1.0         /* a cell's age at division */
#define t_s 0.0           /* the first age of a short cell */
#define t_l 0.2           /* and of a long one */
#define a 2.1673          /* the base of exponential growth: a^t_div = a^t_s + a^t_l */
#define dt 0.7
#define TIE 0.001         /* ages often equal t_div exactly, and rounding must not decide */
#define CELL(length, polarity) @R(1, 0, 0) ;(polarity < 0 ? 1 : 2) !(0.9) f(0.5) @O(0.9) F(length - 1) @O(0.9) f(0.5)
#define STAGE(s, polarity) CELL(a ^ ((s - 1) / 5), polarity)
color: 1 #2f8f7f
color: 2 #9ac23c
stack: 0 -1.5 0
