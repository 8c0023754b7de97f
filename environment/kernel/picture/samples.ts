// What the camera sees in a square of 8 by 8 samples. They stand at the start of the thread's workspace.

import { workspace } from '../rays/scratch';

export const PATTERN: i32 = 8;
export const SQUARE_SAMPLES: usize = 64;
export const SAMPLE_BYTES: usize = 128;

export const POINT: usize = 0;
/** Both face the camera. The flat one keeps rays off their own triangle. */
export const NORMAL: usize = 16;
export const FLAT_NORMAL: usize = 32;
export const ALBEDO: usize = 48;
/** What lamps would give it with nothing in the way. */
export const LAMPLIGHT: usize = 64;
/** A surface of the tracer's, or SKY or GROUND. */
export const SURFACE: usize = 80;
export const IS_LEAF: usize = 84;
export const GLOWS: usize = 85;
/** Whether it is there only for its neighbours to pool with. */
export const IS_MARGIN: usize = 86;
/** The share of it that shows through glazing, and the light that the glazing adds. */
export const CLEARNESS: usize = 88;
export const VEIL: usize = 92;
/** The shares of their light that reach it. */
export const SEEN_SUN: usize = 96;
export const SEEN_SKY: usize = 100;
export const SEEN_LAMPS: usize = 104;
/** In place of such a share, where a neighbour's ray will do. */
export const NOT_SOUGHT: f32 = -1;
/** Its place among the picture's samples, and in the pattern. */
export const COLUMN: usize = 108;
export const ROW: usize = 112;
export const CELL: usize = 116;
/** The same for samples that show one side of one organ. */
export const POOL: usize = 120;
/** The same for samples on one flat triangle, or on the ground. */
export const FACE: usize = 124;

export function sampleAt(index: usize): usize {
  return workspace + SAMPLE_BYTES * index;
}
