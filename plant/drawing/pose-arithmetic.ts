// What `Pose` and the generated plain walk share.
// A pose is 12 numbers: x, y, z of its position, its heading, its left and its up.

import { RADIANS_PER_DEGREE } from '../../protocol/geometry/vector.js';

export const POSITION = 0;
export const HEADING = 3;
export const LEFT = 6;
export const UP = 9;
export const START_POSE: readonly number[] = [0, 0, 0, 0, 1, 0, -1, 0, 0, 0, 0, -1];

/** Plants repeat a few angles millions of times. Each slot holds an angle in degrees, its cosine and its sine. */
const ANGLE_SLOTS = 256;
export const knownAngles = new Float64Array(3 * ANGLE_SLOTS).fill(NaN);

/** Where `knownAngles` has this angle, until the next call. It is small, so that V8 inlines it. */
export function slotOf(degrees: number): number {
  const slot = 3 * ((degrees * 7) & (ANGLE_SLOTS - 1));
  if (knownAngles[slot] !== degrees) {
    knownAngles[slot] = degrees;
    fillSlot(slot);
  }
  return slot;
}

function fillSlot(slot: number): void {
  const degrees = knownAngles[slot];
  const isQuarter = Number.isInteger(degrees) && degrees % 90 === 0;
  const cos = Math.cos(degrees * RADIANS_PER_DEGREE);
  const sin = Math.sin(degrees * RADIANS_PER_DEGREE);
  // Right angles are exact, so that a figure on a grid stays on it.
  knownAngles[slot + 1] = isQuarter ? Math.round(cos) + 0 : cos;
  knownAngles[slot + 2] = isQuarter ? Math.round(sin) + 0 : sin;
}

/** Writes the angle, its cosine and its sine, from `at` on. */
export function setAngle(degrees: number, angles: Float64Array, at: number): void {
  const slot = slotOf(degrees);
  for (let k = 0; k < 3; k++) angles[at + k] = knownAngles[slot + k];
}
