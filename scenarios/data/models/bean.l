/* A runner bean whose free tip sweeps a circle, and twines around what it touches.

   After section 9 of Prusinkiewicz and others (1995), The Artificial Life of Plants. The tip is an arc
   that turns about its base. Where a support stops it, the stem below is fixed and the rest sweeps on,
   and so a helix arises. Each step the tip feels out its whole sweep, and moves as far as is free.
   It can hold only what fits inside its arc: on a thicker pole its end strikes first, and slips.
   Lengths are in metres, angles in degrees; azimuths run anticlockwise, seen from above. */

#define HANDEDNESS 1      /* 1 twines anticlockwise, as beans do, and -1 clockwise */
#define PERIOD 8          /* the steps that a free circle takes */
#define RADIUS 0.22       /* how far the tip reaches */
#define CURVATURE 7.5     /* of the tip, seen from above, per metre */
#define CLIMB 52          /* the slope of a tip that has a hold */
#define GRIP_SWEEP 110    /* its sweep in a step */
#define GRIP_STEPS 5      /* how long after a touch it keeps to both */
#define INTERNODE 0.027
#define DIAMETER 0.006
#define SAG 55            /* the bend at an internode, per metre that the stem below it overhangs */
#define UNSUPPORTED 0.9   /* a stem that has grown this far without a hold stops */
#define SLUMP 9           /* how far a stem that has lost its support sinks in a step */
#define STANDING 0.4      /* it stands this high by itself, so it does not miss a lower hold */
#define LEAF_EVERY 3      /* internodes */
#define LEAF 0.11

#define POSES 30          /* that the tip feels out in a sweep */
#define RETREAT 8         /* of them lie behind it, so that it can give way as it grows */
#define LONGEST min(60, ceil(RADIUS / INTERNODE / 0.5))
#define HEADING(a, e) @R(cos(e) * cos(a), sin(e), -cos(e) * sin(a))
#define GRIP(inward, number) Grip(inward, number) [!(3 * INTERNODE) HEADING(inward, 0) g(DIAMETER) ?Contact(0)]
#define TURN(pose) (HANDEDNESS * sweep * (pose - RETREAT) / (POSES - RETREAT))
#define AZIMUTH(j, pose) (nextAzimuth[j] + (j == 0 && ripening ? 0 : TURN(pose)))

module Tip, Set, Grip, Plan, Fan, Feeler, Felt, Fixed, Free, Node
query Contact

surface: l cordate
color: 1 #6f9a3e
color: 2 #3f7f32
color: 3 #d8401f
contour sides: 6

Lsystem: 1
derivation length: 124
define: { array azimuth[62]; array slope[62]; array nextAzimuth[62]; array nextSlope[62];
	array struck[64]; array normal[64]; }
Start: {
	free = 0; nodes = 0; sinceTouch = GRIP_STEPS; sweep = 0; ripening = 0; planned = 0; jammed = 0;
	azimuth[0] = ran(360); slope[0] = 88;
	leaning = azimuth[0]; rise = 90; overhang = 0; unheld = 0; outward = 0; slumping = 0; lastHold = -1;
}
StartEach: { level = 0; along = 0; k = 0; while (k <= POSES) { struck[k] = -1; k = k + 1; } }
Axiom: ;(1) !(DIAMETER) ?P(0, 0, 0) Tip

/* Note the lowest internode that each pose would strike with, and clear the feelers away. */
Felt(pose, j) ?Contact(hit, nx, ny, nz) : hit && struck[pose] < 0 {
		struck[pose] = j; normal[pose] = atan2(-nz, nx);
	} --> *
Felt(pose, j) ?Contact(hit, nx, ny, nz) --> *
!(width) @R(x, y, z) g(length) --> *
[ --> *
] --> *
Node(number, age, facing) --> Node(number, age + 1, facing)

/* The highest hold keeps feeling for its support. If that has gone, the stem below sinks toward the ground. */
Grip(inward, number) [!(width) @R(x, y, z) g(length) ?Contact(hit)] : number == lastHold && hit -->
	GRIP(inward, number)
Grip(inward, number) [!(width) @R(x, y, z) g(length) ?Contact(hit)] : * {
		if (number == lastHold && level > STANDING) { slumping = 1; }
	} --> *
Set(a, e) @R(x, y, z) : * {
		if (slumping) {
			a = a + 0.2 * atan2(sin(leaning - a), cos(leaning - a));
			e = max(e - SLUMP, min(e, 80 - 300 * along), -50);
			if (level + INTERNODE * sin(e) < DIAMETER) { e = asin(max(-1, (DIAMETER - level) / INTERNODE)); }
			rise = e;
		}
		level = level + INTERNODE * sin(e);
		along = along + INTERNODE;
	} --> Set(a, e) HEADING(a, e)

?P(x, y, z) Tip : * {
		fixed = 0;
		sinceTouch = sinceTouch + 1;
		pose = 0;
		while (pose <= POSES && struck[pose] >= 0) { pose = pose + 1; }
		jammed = pose > POSES;
		if (planned > 0 && !jammed) {
			while (pose < POSES && struck[pose + 1] < 0) { pose = pose + 1; }
			free = planned;
			j = 0;
			while (j < free) { azimuth[j] = AZIMUTH(j, pose); slope[j] = nextSlope[j]; j = j + 1; }
			touched = pose < POSES ? struck[pose + 1] : -1;
			if (touched >= 0 && touched < free - 2) {
				fixed = touched + 1; sinceTouch = 0; outward = normal[pose + 1];
				lastHold = nodes + fixed; slumping = 0; leaning = outward; rise = 80; overhang = 0; unheld = 0;
			} else if (ripening) {
				fixed = 1; outward = azimuth[0] + 90 * sin(nodes * 100);
				rise = slope[0]; overhang = overhang + INTERNODE * cos(rise); unheld = unheld + INTERNODE;
			}
		}
	} --> Fixed(0, fixed) Plan(fixed, y)

decomposition
maximum depth: 200
Fixed(j, count) : j < count { nodes = nodes + 1; } -->
	Set(azimuth[j], slope[j]) HEADING(azimuth[j], slope[j]) F(INTERNODE) Node(nodes, 0, outward) Fixed(j + 1, count)
Fixed(j, count) : count > 0 && nodes == lastHold --> GRIP(outward + 180, nodes)
Fixed(j, count) --> *

/* The shape that the tip takes next: one internode longer, and nearer to the slope that it seeks.
   A tip that had no free pose rears up. */
Plan(fixed, height) : * {
		free = free - fixed;
		j = 0;
		while (j < free) { azimuth[j] = azimuth[j + fixed]; slope[j] = slope[j + fixed]; j = j + 1; }
		holds = sinceTouch < GRIP_STEPS;
		sweep = holds ? GRIP_SWEEP : 360 / PERIOD;
		ripening = !holds && free >= LONGEST;
		planned = ripening && unheld > UNSUPPORTED ? 0 : ripening || free < LONGEST ? free + 1 : free;
		j = 0;
		while (j < planned) {
			sought = jammed ? 90 : holds ? CLIMB : 80 - 62 * (j + 1) / LONGEST;
			now = slope[max(0, min(j, free - 1))];
			nextSlope[j] = now + (jammed ? 1 : 0.35) * (sought - now);
			curl = HANDEDNESS * CURVATURE * INTERNODE * cos(nextSlope[j]) * 57.3;
			nextAzimuth[j] = j <= ripening ? azimuth[j] : nextAzimuth[j - 1] + curl;
			j = j + 1;
		}
		/* Without a hold, the oldest free internode sets, bent by the weight that overhangs it. */
		if (ripening) {
			nextAzimuth[0] = leaning;
			nextSlope[0] = height < 0.06 && rise < 20 ? 0 : max(-65, rise - SAG * (overhang + 0.04));
		}
	} --> Fan(0) ?P(0, 0, 0) Tip
Fan(pose) : planned > 0 && pose <= POSES --> [Feeler(pose, 0)] Fan(pose + 1)
Fan(pose) --> *

/* Far from the base a feeler is as wide as the gap between poses, so that it misses no wire. */
Feeler(pose, j) : j < planned -->
	!(DIAMETER + j * INTERNODE * sweep / POSES / 90) HEADING(AZIMUTH(j, pose), nextSlope[j]) g(INTERNODE)
	Felt(pose, j) ?Contact(0, 0, 0, 0) Feeler(pose, j + 1)
Feeler(pose, j) --> *

homomorphism
maximum depth: 100
Tip --> Free(0)
Free(j) : j < free --> !(DIAMETER * (1 - 0.5 * j / free)) HEADING(azimuth[j], slope[j]) F(INTERNODE) Free(j + 1)
Node(number, age, facing) : number % LEAF_EVERY == 0 { size = LEAF * min(1, (age + 2) / 14) * (0.9 + 0.15 * sin(number * 71)); } -->
	[!(DIAMETER / 2) HEADING(facing, 35) @v F(size / 2) &(20) F(size / 2) ;(2)
	[+(70) &(35) ~l(0.85 * size)] [-(70) &(35) ~l(0.85 * size)] ;(1) &(15) F(size / 5) ;(2) &(40) ~l(size)]
Node(number, age, facing) : number % (4 * LEAF_EVERY) == 2 && number > 25 && age > 18 -->
	[!(DIAMETER / 3) HEADING(facing, 45) @v F(0.08) ;(3)
	[+(40) f(0.012) @O(0.016)] ;(1) F(0.02) ;(3) [-(50) f(0.012) @O(0.016)] f(0.014) @O(0.013)]
endlsystem
