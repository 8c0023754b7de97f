/* An ivy that creeps over the ground until it finds a wall, and then spreads over it toward the light.

   Runners set out on all sides. A tip that comes near a surface makes for it, and from then on keeps
   a small gap from it, which takes it over edges and around curves. Tips turn aside from a place that
   is taken, and die if they find no other. Every stem is laid as a feeler first, and grows a step later
   if there was room. Lengths are in metres and angles in degrees. */

#define RUNNERS 7         /* that leave the root */
#define CREEP 0.75        /* a shoot that has gone this far without a hold stops */
#define SEARCH 0.22       /* how far a creeping tip casts about for a support */
#define INTERNODE 0.04
#define DIAMETER 0.004
#define GAP 0.008         /* between a clinging stem's axis and the surface */
#define PHOTOTROPISM 0.5  /* the pull of the light on a clinging tip, where its own heading counts 1 */
#define CLIMB 0.05        /* the upward pull, which leads it out of full shade */
#define WANDER 0.2        /* its random turning, on the same scale */
#define BRANCHING 0.24    /* the chance of a branch at a clinging node; a third of that on the ground */
#define BRANCH_ANGLE 65
#define SPACING 0.026     /* a tip grows no nearer than this to another stem or leaf */
#define TRIES 4           /* a tip that is turned back this often in a row dies */
#define NODES 1500        /* the most that the plant grows */
#define LEAF 0.065

#define GRIP (1.5 * INTERNODE)
#define STALK 0.03
#define FOOT 0.12
#define NORMALISE(x, y, z) size = max(0.000001, sqrt(x * x + y * y + z * z)); x = x / size; y = y / size; z = z / size;
#define FLATTEN(x, y, z) along = x * nx + y * ny + z * nz; x = x - along * nx; y = y - along * ny; z = z - along * nz;

/* A tip feels out its next internode, and asks about the place where that would end. There a wide feeler
   that hardly moves finds the nearest surface: it lies `wide / 2 - depth` away, against the normal. */
#define FELT !(width) @R(hx, hy, hz) g(length) ?Contact(hit, ox, oy, oz)
#define PLACE ?P(x, y, z) ?Near(room) ?Light(q, lx, ly, lz) !(wide) g(short) ?Contact(found, nx, ny, nz, depth)

module Root, Tip, Shoot, Fork, Bud, Leaf, Blade
query Contact, Light, Near

surface: l cordate
color: 1 #6b5a3c
color: 2 #2c5f2d
color: 3 #3d7536
color: 4 #79a845
contour sides: 4

Lsystem: 1
derivation length: 60
Start: { nodes = 0; first = ran(360); }
Axiom: ;(1) Root(0)

/* `level` is the tip's height, and `unheld` how far it has come without a hold. */
Tip(level, unheld, tries) FELT PLACE : nodes >= NODES || tries >= TRIES || unheld > CREEP + found * SEARCH --> *

/* At the foot of a support a tip pushes through the creeping leaves, which would otherwise bar its way up. */
Tip(level, unheld, tries) FELT PLACE : hit || (room < SPACING && !(found && level < FOOT && (unheld > 0 || hy > 0.5))) {
		ax = nran(0, 0.7); ay = nran(0, 0.7); az = nran(0, 0.7);
		if (unheld > 0) { ay = 0; } else { FLATTEN(ax, ay, az) }
		/* A tip that met a surface slides along it. */
		into = hit * (0.2 - hx * ox - hy * oy - hz * oz);
		ax = ax + hx + into * ox; ay = ay + hy + into * oy; az = az + hz + into * oz;
	} --> Shoot(level, unheld, tries + 1, ax, ay, az)

Tip(level, unheld, tries) FELT PLACE : found && wide / 2 - depth < GRIP {
		nodes = nodes + 1;
		/* A runner that has just arrived turns upward, so that it is not wedged under an overhang. */
		ax = hx; ay = hy + 2 * (unheld > 0); az = hz;
		FLATTEN(ax, ay, az) NORMALISE(ax, ay, az)
		ax = ax + PHOTOTROPISM * lx + nran(0, WANDER);
		ay = ay + PHOTOTROPISM * ly + nran(0, WANDER) + CLIMB;
		az = az + PHOTOTROPISM * lz + nran(0, WANDER);
		FLATTEN(ax, ay, az) NORMALISE(ax, ay, az)
		out = max(-0.85, (GAP - wide / 2 + depth) / INTERNODE);
		on = sqrt(1 - out * out);
	} --> !(width) @R(hx, hy, hz) F(length) Bud(nx, ny, nz, y)
	Fork(ran(1) < BRANCHING, y, 0, ax, ay, az, nx, ny, nz, out)
	Shoot(y, 0, 0, on * ax + out * nx, on * ay + out * ny, on * az + out * nz)

/* Without a hold a shoot sinks to the ground, and heads for any surface that it has found. */
Tip(level, unheld, tries) FELT PLACE : * {
		nodes = nodes + 1;
		ax = hx - found * nx + nran(0, WANDER / 2); ay = hy - 0.6; az = hz - found * nz + nran(0, WANDER / 2);
	} --> !(width) @R(hx, hy, hz) F(length) Bud(0, 1, 0, y)
	Fork(ran(3) < BRANCHING, y, unheld + 3 * length, hx, 0, hz, 0, 1, 0, 0)
	Shoot(y, unheld + length, 0, ax, ay, az)

/* A leaf stands off the surface and faces out. It waits a step, so that it does not crowd its own tip. */
Bud(nx, ny, nz, level) : * {
		ax = nran(0, 1); ay = nran(0, 1); az = nran(0, 1);
		FLATTEN(ax, ay, az) NORMALISE(ax, ay, az)
		sx = nx + 0.7 * ax; sy = ny + 0.7 * ay; sz = nz + 0.7 * az;
		if (level < LEAF + STALK) { sy = fabs(sy); ay = fabs(ay); } else { ay = ay - 0.9; }
		FLATTEN(ax, ay, az) NORMALISE(ax, ay, az)
	} --> [Leaf(ax, ay, az, nx, ny, nz) !(DIAMETER / 3) @R(sx, sy, sz) g(STALK * (1 + ran(0.5))) ?Contact(0, 0, 0, 0)]
Leaf(ax, ay, az, nx, ny, nz) FELT : hit --> *
Leaf(ax, ay, az, nx, ny, nz) FELT -->
	!(width) @R(hx, hy, hz) F(length) @R(ax, ay, az, nx, ny, nz) ^(nran(0, 12)) /(nran(0, 14))
	Blade(0, LEAF * (0.75 + ran(0.45)), 2 + floor(ran(2)))
Blade(age, size, shade) : age < 5 --> Blade(age + 1, size, shade)

decomposition
maximum depth: 100
Root(k) : k < RUNNERS { azimuth = first + 360 * k / RUNNERS; } -->
	[Shoot(0, INTERNODE, 0, cos(azimuth), 0, sin(azimuth))] Root(k + 1)
Root(k) --> *

/* A branch turns from its parent's heading about the normal, so it stays on the surface. */
Fork(forks, level, unheld, x, y, z, nx, ny, nz, out) : forks {
		c = cos(BRANCH_ANGLE); s = sin(BRANCH_ANGLE) * (ran(1) < 0.5 ? -1 : 1);
	} --> [Shoot(level, unheld, 0, c * x + s * (ny * z - nz * y) + out * nx,
	c * y + s * (nz * x - nx * z) + out * ny, c * z + s * (nx * y - ny * x) + out * nz)]
Fork(forks, level, unheld, x, y, z, nx, ny, nz, out) --> *

/* No feeler meets the ground, so the tip keeps above it by its own height. */
Shoot(level, unheld, tries, x, y, z) : * {
		NORMALISE(x, y, z)
		y = max(y, min(1, (DIAMETER - level) / INTERNODE));
		flat = sqrt(max(0, 1 - y * y) / max(0.000001, x * x + z * z));
	} --> Tip(level, unheld, tries) !(DIAMETER) @R(flat * x, y, flat * z) g(INTERNODE) ?Contact(0, 0, 0, 0)
	?P(0, 0, 0) ?Near(0) ?Light(0, 0, 0, 0) !(2 * (unheld > 0 ? SEARCH : GRIP)) g(0.0001) ?Contact(0, 0, 0, 0, 0)

homomorphism
/* Three blades from one point make a lobed leaf. */
Blade(age, size, shade) : * { s = size * (age + 3) / 8; } -->
	;(age < 3 ? 4 : shade) [+(62) ~l(0.66 * s)] [-(62) ~l(0.66 * s)] ^(4) ~l(s)
endlsystem
