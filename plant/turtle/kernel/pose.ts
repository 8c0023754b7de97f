import { cos, sin } from './host';
import { copyVector, HEADING, LAST_HEADING, LAST_LEFT, LEFT, POSITION, setVector, UP } from './level';
import { single, xOf, yOf, zOf } from './level';

const PARALLEL: f64 = 1e-7;

/**
 * Plants repeat their angles. A slot has one in degrees, its cosine and its sine. The table must stay in the nearest
 * cache: a look at a farther one costs as much as a sine.
 */
const SLOT_BITS: u64 = 9;
// eslint-disable-next-line no-loss-of-precision -- AssemblyScript keeps all 64 bits
const GOLDEN_HASH: u64 = 0x9e3779b97f4a7c15;
const KNOWN_ANGLES = memory.data(24 << (<i32>SLOT_BITS), 16);
const NEW_HEADING = memory.data(32, 16);
const NEAR_LEFT = memory.data(32, 16);

/** Turns one axis toward another. */
export function rotate(turning: usize, toward: usize, degrees: f64): void {
  const bits = reinterpret<u64>(degrees);
  const slot = KNOWN_ANGLES + 24 * <usize>(((bits ^ (bits >> 32)) * GOLDEN_HASH) >> (64 - SLOT_BITS));
  // An empty slot is all zeros, so an angle is kept with its bits turned over.
  if (load<u64>(slot) != ~bits) fillSlot(slot, degrees);
  const cosine = v128.load64_splat(slot, 8),
    sine = v128.load64_splat(slot, 16);
  inline.always(rotateHalf(turning, toward, cosine, sine));
  inline.always(rotateHalf(turning + 16, toward + 16, cosine, sine));
}

function rotateHalf(turning: usize, toward: usize, cosine: v128, sine: v128): void {
  const a = v128.load(turning),
    b = v128.load(toward);
  v128.store(turning, f64x2.add(f64x2.mul(cosine, a), f64x2.mul(sine, b)));
  v128.store(toward, f64x2.sub(f64x2.mul(cosine, b), f64x2.mul(sine, a)));
}

function fillSlot(slot: usize, degrees: f64): void {
  const radians = degrees * (Math.PI / 180);
  const isQuarter = trunc<f64>(degrees) == degrees && degrees % 90 == 0;
  store<u64>(slot, ~reinterpret<u64>(degrees));
  store<f64>(slot, isQuarter ? nearest<f64>(cos(radians)) + 0 : cos(radians), 8);
  store<f64>(slot, isQuarter ? nearest<f64>(sin(radians)) + 0 : sin(radians), 16);
}

export function advance(level: usize, length: f64): void {
  const lengths = f64x2.splat(length);
  for (let at = level; at < level + 32; at += 16)
    v128.store(at, f64x2.add(v128.load(at, POSITION), f64x2.mul(lengths, v128.load(at, HEADING))), POSITION);
  keepTwist(level);
}

export function keepTwist(level: usize): void {
  inline.always(copyVector(level + HEADING, level + LAST_HEADING));
  inline.always(copyVector(level + LEFT, level + LAST_LEFT));
}

export function rollToVertical(level: usize): void {
  const heading = level + HEADING;
  const x = xOf(heading),
    z = zOf(heading);
  if (sqrt<f64>(z * z + x * x) > PARALLEL) orient(level, z, 0, 0 - x);
}

/** Takes a new heading by the smallest rotation, and undoes the rolls since the last move. */
export function setHeading(level: usize, x: f64, y: f64, z: f64): void {
  const factor = inverseLength(x, y, z);
  setVector(NEW_HEADING, x * factor, y * factor, z * factor);
  if (sqrt<f64>(dot(NEW_HEADING, NEW_HEADING)) == 0) return;
  carry(level + LEFT, level + HEADING, NEW_HEADING);
  copyVector(NEW_HEADING, level + HEADING);
  orient(level, xOf(NEAR_LEFT), yOf(NEAR_LEFT), zOf(NEAR_LEFT));
  if (sineBetween(level + HEADING, level + LAST_HEADING) < PARALLEL) return;
  carry(level + LAST_LEFT, level + LAST_HEADING, level + HEADING);
  orient(level, xOf(NEAR_LEFT), yOf(NEAR_LEFT), zOf(NEAR_LEFT));
}

/** Keeps the heading, and takes the left that is nearest to this one. */
function orient(level: usize, nearX: f64, nearY: f64, nearZ: f64): void {
  const hx = xOf(level + HEADING),
    hy = yOf(level + HEADING),
    hz = zOf(level + HEADING);
  const along = -(nearX * hx + nearY * hy + nearZ * hz);
  const x = nearX + hx * along,
    y = nearY + hy * along,
    z = nearZ + hz * along;
  const factor = inline.always(inverseLength(x, y, z));
  const lx = x * factor,
    ly = y * factor,
    lz = z * factor;
  inline.always(setVector(level + LEFT, lx, ly, lz));
  inline.always(setVector(level + UP, ly * hz - lz * hy, lz * hx - lx * hz, lx * hy - ly * hx));
}

/** Sets NEAR_LEFT to a vector across `from`, after the smallest rotation that takes `from` to `to`. */
function carry(across: usize, from: usize, to: usize): void {
  const closeness = 1 + dot(from, to);
  const factor = -dot(across, to) / closeness;
  for (let at: usize = 0; at < 24; at += 8) {
    const own = load<f64>(across + at);
    store<f64>(
      NEAR_LEFT + at,
      closeness < PARALLEL ? -own : own + (load<f64>(from + at) + load<f64>(to + at)) * factor,
    );
  }
}

function inverseLength(x: f64, y: f64, z: f64): f64 {
  const length = sqrt<f64>(x * x + y * y + z * z);
  return 1 / (length > 0 ? length : 1);
}

function dot(a: usize, b: usize): f64 {
  return xOf(a) * xOf(b) + yOf(a) * yOf(b) + zOf(a) * zOf(b);
}

function sineBetween(a: usize, b: usize): f64 {
  const x = yOf(a) * zOf(b) - zOf(a) * yOf(b),
    y = zOf(a) * xOf(b) - xOf(a) * zOf(b),
    z = xOf(a) * yOf(b) - yOf(a) * xOf(b);
  return sqrt<f64>(x * x + y * y + z * z);
}

/** The quaternion that turns the turtle's first pose to this one, in 32 bits. */
export function orientationOf(level: usize): v128 {
  const x0 = -xOf(level + LEFT),
    x1 = -yOf(level + LEFT),
    x2 = -zOf(level + LEFT);
  const y0 = xOf(level + HEADING),
    y1 = yOf(level + HEADING),
    y2 = zOf(level + HEADING);
  const z0 = -xOf(level + UP),
    z1 = -yOf(level + UP),
    z2 = -zOf(level + UP);
  const trace = x0 + y1 + z2;
  if (trace > 0) return normalised(y2 - z1, z0 - x2, x1 - y0, 1 + trace);
  if (x0 >= y1 && x0 >= z2) return normalised(1 + 2 * x0 - trace, x1 + y0, x2 + z0, y2 - z1);
  if (y1 >= z2) return normalised(x1 + y0, 1 + 2 * y1 - trace, y2 + z1, z0 - x2);
  return normalised(x2 + z0, y2 + z1, 1 + 2 * z2 - trace, x1 - y0);
}

function normalised(x: f64, y: f64, z: f64, w: f64): v128 {
  const length = f64x2.splat(sqrt<f64>(x * x + y * y + z * z + w * w));
  return single(f64x2.div(f64x2(x, y), length), f64x2.div(f64x2(z, w), length));
}
