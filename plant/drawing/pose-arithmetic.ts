// The turtle's arithmetic, which `Pose` and the generated plain walk both call.
// A pose is 12 numbers: x, y, z of its position, its heading, its left and its up.
// The functions are small, so that V8 inlines them.

import { RADIANS_PER_DEGREE } from '../../protocol/geometry/vector.js';

export const [POSITION, HEADING, LEFT, UP] = [0, 3, 6, 9];
export const START_POSE: readonly number[] = [0, 0, 0, 0, 1, 0, -1, 0, 0, 0, 0, -1];

/** Copies the pose at `at` in `from` to `to` at `place`. */
export function copyPose(from: Float64Array, at: number, to: Float64Array, place: number): void {
  for (let k = 0; k < 12; k++) to[place + k] = from[at + k];
}

export function advance(pose: Float64Array, length: number): void {
  pose[0] += length * pose[3];
  pose[1] += length * pose[4];
  pose[2] += length * pose[5];
}

/** Turns the axis at `turning` toward the one at `toward`, by the angle that `setAngle` has put in `angles` at `at`. */
export function rotate(
  pose: Float64Array,
  turning: number,
  toward: number,
  angles: Float64Array,
  at: number,
): void {
  const cos = angles[at + 1];
  const sin = angles[at + 2];
  for (let k = 0; k < 3; k++) {
    const a = pose[turning + k];
    const b = pose[toward + k];
    pose[turning + k] = cos * a + sin * b;
    pose[toward + k] = cos * b - sin * a;
  }
}

/** Plants repeat a few angles millions of times. Each slot holds an angle in degrees, its cosine and its sine. */
const ANGLE_SLOTS = 256;
export const knownAngles = new Float64Array(3 * ANGLE_SLOTS).fill(NaN);

/** Where `knownAngles` has this angle, until the next call. */
export function slotOf(degrees: number): number {
  const slot = 3 * ((degrees * 7) & (ANGLE_SLOTS - 1));
  if (knownAngles[slot] !== degrees) {
    const isQuarter = Number.isInteger(degrees) && degrees % 90 === 0;
    const cos = Math.cos(degrees * RADIANS_PER_DEGREE);
    const sin = Math.sin(degrees * RADIANS_PER_DEGREE);
    knownAngles[slot] = degrees;
    // Right angles are exact, so that a figure on a grid stays on it.
    knownAngles[slot + 1] = isQuarter ? Math.round(cos) + 0 : cos;
    knownAngles[slot + 2] = isQuarter ? Math.round(sin) + 0 : sin;
  }
  return slot;
}

/** Writes the angle, its cosine and its sine, from `at` on. */
export function setAngle(degrees: number, angles: Float64Array, at: number): void {
  const slot = slotOf(degrees);
  for (let k = 0; k < 3; k++) angles[at + k] = knownAngles[slot + k];
}
