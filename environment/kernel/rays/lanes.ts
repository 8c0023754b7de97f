import { CHILDREN } from './layout';

/** Of the first lane, as a shuffle names them. */
export const LANE_BYTES: u32 = 0x03020100;
/** The bytes of each lane. */
const A: u32 = LANE_BYTES,
  B: u32 = 0x07060504,
  C: u32 = 0x0b0a0908,
  D: u32 = 0x0f0e0d0c;
/** For each set of lanes, the shuffle that moves them to the front. */
// prettier-ignore
const TO_THE_FRONT = memory.data<u32>([
  0, 0, 0, 0,   A, 0, 0, 0,   B, 0, 0, 0,   A, B, 0, 0,
  C, 0, 0, 0,   A, C, 0, 0,   B, C, 0, 0,   A, B, C, 0,
  D, 0, 0, 0,   A, D, 0, 0,   B, D, 0, 0,   A, B, D, 0,
  C, D, 0, 0,   A, C, D, 0,   B, C, D, 0,   A, B, C, D,
], 16);

/** Puts the children in these lanes on a stack whose last entry is at `top`. Gives the new top. */
export function pushChildren(top: usize, node: usize, lanes: i32): usize {
  v128.store(top, i8x16.swizzle(v128.load(node, CHILDREN), v128.load(16 * <usize>lanes, TO_THE_FRONT)), 4);
  return top + 4 * <usize>popcnt(lanes);
}
