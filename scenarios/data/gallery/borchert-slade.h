/* The angles of Borchert and Slade's tree, and the chance that an apex of age k forks. */
#define PHI 90
#define ALPHA 32
#define BETA 20
#define FORKING(k) min(1, (2 * k + 1) / k ^ 2)
