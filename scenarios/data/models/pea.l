/* A garden pea whose tendrils sweep about, coil around what they touch, and hold its weak stem up.

   Each leaf ends in a tendril. One that finds a support reaches it and coils by following its surface.
   The stem rises toward its latest hold, and flops over once too much of it stands above that hold.
   Every stem, stalk and tendril is laid as a feeler first, and grows a step later if there was room.
   Lengths are in metres and angles in degrees. */

#define INTERNODE 0.045
#define DIAMETER 0.004
#define STIFF 0.27        /* the length of stem that stands up above a hold */
#define SAG 1.5           /* how fast a longer one bends down, per metre too long */
#define UNSUPPORTED 1.1   /* a stem that has grown this far without a hold stops */
#define PULL 7            /* how hard a hold draws the stem, per metre between them */
#define REACH 0.15        /* of a tendril, from the end of its leaf */
#define SWEEPS 3          /* the steps that a tendril takes to circle, before it gives up */
#define COIL 0.09         /* the length of tendril that winds around a support */
#define LEAF 0.05         /* the length of a leaflet */
#define FLOWER_EVERY 4    /* nodes, from the twelfth on */

#define STALK 0.055
#define THREAD 0.0014     /* a tendril's diameter */
#define LINK 0.005        /* a piece of a coil */
#define GAP 0.0022        /* between a coil's axis and its support */
#define HEADING(a, e) @R(cos(e) * cos(a), sin(e), -cos(e) * sin(a))
#define NORMALISE(x, y, z) size = max(0.000001, sqrt(x * x + y * y + z * z)); x = x / size; y = y / size; z = z / size;

/* A wide feeler that hardly moves finds the nearest surface: it lies `radius - depth` away, against the normal. */
#define AROUND(radius) !(2 * (radius)) g(0.0001) ?Contact(0, 0, 0, 0, 0)
#define FOUND !(wide) g(short) ?Contact(found, nx, ny, nz, depth)
#define AHEAD(width, x, y, z, length) !(width) @R(x, y, z) g(length) ?Contact(0, 0, 0, 0)
#define FELT !(width) @R(hx, hy, hz) g(length) ?Contact(hit, ox, oy, oz)
#define GROWN !(width) @R(hx, hy, hz) F(length)
#define TRY(length) Try g(length) ?Contact(0)

module Tip, Node, Leaf, Leaflets, Stipules, Flower, Bloom, Tendril, Sweep, Reach, Coil, Curl, Fresh, Try, Shoot, Bud
query Contact

color: 1 #8db35a
color: 2 #5c9a52
color: 3 #f3e3f0
color: 4 #a8407e
contour sides: 5

Lsystem: 1
derivation length: 50
Start: { nodes = 0; heldNode = 0; holdX = 0; holdZ = 0; blocked = 0; facing = ran(360); lean = ran(360); }
Axiom: ;(1) Tip(0) AHEAD(DIAMETER, 0.05, 1, 0, INTERNODE) ?P(0, 0, 0)

/* `level` is the height that the tip has reached. A tip that is stopped slides along what stopped it. */
Tip(level) FELT ?P(x, y, z) : hit {
		hx = hx + 0.5 * ox + nran(0, 0.3); hy = hy + 0.5 * oy; hz = hz + 0.5 * oz + nran(0, 0.3);
		NORMALISE(hx, hy, hz)
	} --> Shoot(level, hx, hy, hz)
Tip(level) FELT ?P(x, y, z) : * {
		nodes = nodes + 1;
		facing = facing + 150 + nran(0, 15);
		excess = (nodes - heldNode) * INTERNODE - STIFF;
		if (excess < 0) {
			ax = 0.4 * hx + PULL * (holdX - x); ay = 0.4 * hy + 1; az = 0.4 * hz + PULL * (holdZ - z);
		} else {
			ax = hx + 0.45 * cos(lean); ay = hy - 0.3 - SAG * excess; az = hz + 0.45 * sin(lean);
		}
		/* The stem zigzags away from each leaf. */
		ax = ax - 0.25 * cos(facing); az = az + 0.25 * sin(facing);
		NORMALISE(ax, ay, az)
	} --> GROWN Node(nodes, facing, y) Shoot(y, ax, ay, az)

Leaf(node, azimuth) FELT : hit --> Bud(node, azimuth + 70)
Leaf(node, azimuth) FELT --> GROWN [@v f(-0.55 * STALK) Leaflets(0, LEAF) f(0.5 * STALK) Leaflets(0, 0.8 * LEAF)]
	!(THREAD) [Fresh /(ran(360)) +(35) TRY(0.025) Curl(9)] Tendril(node, azimuth, 0)
Leaflets(age, size) : age < 4 --> Leaflets(age + 1, size)

/* A tendril makes for the point that it touched. With none, it turns on, and at last curls up. */
Sweep(node, azimuth, turns) ?P(x, y, z) @R(sx, sy, sz) f(out) FOUND : found {
		away = wide / 2 - depth - GAP;
		ax = out * sx - away * nx; ay = out * sy - away * ny; az = out * sz - away * nz;
		NORMALISE(ax, ay, az)
	} --> Reach(node, nx, ny, nz) AHEAD(THREAD, ax, ay, az, size) ?P(0, 0, 0)
Sweep(node, azimuth, turns) ?P(x, y, z) @R(sx, sy, sz) f(out) FOUND --> Tendril(node, azimuth + 360 / SWEEPS, turns + 1)

/* It has a hold once it has got there. The coil sets off in any direction along the surface. */
Reach(node, nx, ny, nz) FELT ?P(x, y, z) : hit --> *
Reach(node, nx, ny, nz) FELT ?P(x, y, z) : * {
		if (node > heldNode) { heldNode = node; holdX = x + 0.02 * nx; holdZ = z + 0.02 * nz; }
		ax = nran(0, 1); ay = nran(0, 1); az = nran(0, 1);
		along = ax * nx + ay * ny + az * nz;
		ax = ax - along * nx; ay = ay - along * ny; az = az - along * nz;
		NORMALISE(ax, ay, az)
	} --> GROWN Coil(COIL, nx, ny, nz) AHEAD(THREAD, ax, ay, az, LINK) AROUND(3 * LINK)

/* The normal changes only across a wire, so steering by that change leads around the wire and not along it. */
Coil(left, px, py, pz) FELT FOUND : !found || left <= 0 --> *
Coil(left, px, py, pz) FELT FOUND : hit { ax = hx + 0.5 * ox; ay = hy + 0.5 * oy; az = hz + 0.5 * oz; NORMALISE(ax, ay, az) } -->
	Coil(left - LINK / 4, px, py, pz) AHEAD(THREAD, ax, ay, az, LINK) AROUND(3 * LINK)
Coil(left, px, py, pz) FELT FOUND : * {
		ax = hx + 0.6 * (nx - px); ay = hy + 0.6 * (ny - py); az = hz + 0.6 * (nz - pz);
		along = ax * nx + ay * ny + az * nz;
		ax = ax - along * nx; ay = ay - along * ny; az = az - along * nz;
		NORMALISE(ax, ay, az)
		out = max(-0.7, (GAP - wide / 2 + depth) / LINK);
		ax = ax + out * nx; ay = ay + out * ny; az = az + out * nz;
		NORMALISE(ax, ay, az)
	} --> GROWN Coil(left - LINK, nx, ny, nz) AHEAD(THREAD, ax, ay, az, LINK) AROUND(3 * LINK)

/* A curl or a flower is felt out whole, and grows up to the first piece that has no room. */
Fresh : * { blocked = 0; } --> *
Try g(length) ?Contact(hit) : hit || blocked { blocked = 1; } --> *
Try g(length) ?Contact(hit) --> F(length)
Flower : blocked --> *
Flower --> Bloom

decomposition
maximum depth: 20
Shoot(level, x, y, z) : (nodes - heldNode) * INTERNODE > UNSUPPORTED --> *
Shoot(level, x, y, z) : * {
		y = max(y, min(1, (2 * DIAMETER - level) / INTERNODE));
		flat = sqrt(max(0, 1 - y * y) / max(0.000001, x * x + z * z));
	} --> Tip(level) AHEAD(DIAMETER, flat * x, y, flat * z, INTERNODE) ?P(0, 0, 0)
Node(node, azimuth, level) : node >= 12 && node % FLOWER_EVERY == 0 && level > 0.1 -->
	Stipules(azimuth) [Bud(node, azimuth)]
	[Fresh !(DIAMETER / 2) HEADING(azimuth + 150, 50) @v TRY(0.05) &(40) TRY(0.03) Flower]
Node(node, azimuth, level) --> Stipules(azimuth) [Bud(node, azimuth)]
Bud(node, azimuth) --> Leaf(node, azimuth) AHEAD(DIAMETER / 2, 0.8 * cos(azimuth), 0.6, -0.8 * sin(azimuth), STALK)
Tendril(node, azimuth, turns) : turns < SWEEPS -->
	Sweep(node, azimuth, turns) ?P(0, 0, 0) HEADING(azimuth, 35) f(REACH / 3) AROUND(2 * REACH / 3)
Tendril(node, azimuth, turns) --> Fresh !(THREAD) HEADING(azimuth, 50) TRY(0.035) Curl(9)
Curl(left) : left > 0 --> ^(95 - 9 * left) /(12) TRY(0.003 + 0.0008 * left) Curl(left - 1)
Curl(left) --> *

homomorphism
Stipules(azimuth) --> [;(2) HEADING(azimuth, 30) @v [+(100) ^(25) ~l(0.8 * LEAF)] [-(100) ^(25) ~l(0.8 * LEAF)]]
Leaflets(age, size) --> [;(2) [+(70) /(25) ~l(size * (age + 2) / 6)] [-(70) \(25) ~l(size * (age + 2) / 6)]]
Bloom --> [;(3) [^(70) +(25) ~l(0.028)] [^(70) -(25) ~l(0.028)] ;(4) f(0.005) @O(0.014)]
endlsystem
