/* Basitonic branching: the lowest branches are the oldest, and so the longest.
   Prusinkiewicz and others (1995), The Artificial Life of Plants, section 8. */
initial line width: 4 pixels
angle: 45
n = 8
axiom: A
A --> F [-B] [+B] A
B --> F B
