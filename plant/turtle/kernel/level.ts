// The turtle's state has a level for each open branch. A vector is x, y, z and a zero, of 64 bits each.
//   level: its position, heading, left and up | its heading and left after the last move | the last stretch that it drew
//          or felt, in 32 bits: x y z of the start, the radius, x y z of the end, whether there is one | its pen

export const POSITION: usize = 0;
export const HEADING: usize = 32;
export const LEFT: usize = 64;
export const UP: usize = 96;
export const LAST_HEADING: usize = 128;
export const LAST_LEFT: usize = 160;
export const SWEEP_START: usize = 192;
export const SWEEP_RADIUS: usize = 204;
export const SWEEP_END: usize = 208;
export const HAS_SWEEP: usize = 220;
export const WIDTH: usize = 224;
export const COLOR: usize = 232;
export const IN_PIXELS: usize = 240;
export const SIDES: usize = 241;
export const STEM: usize = 244;
export const TAPERING: usize = 248;
export const TISSUE: usize = 252;
export const LEVEL_BYTES: usize = 256;

/** Gives the new level. */
export function push(level: usize): usize {
  for (let at = level; at < level + LEVEL_BYTES; at += 128) {
    inline.always(copyVector(at, at + LEVEL_BYTES));
    inline.always(copyVector(at + 32, at + LEVEL_BYTES + 32));
    inline.always(copyVector(at + 64, at + LEVEL_BYTES + 64));
    inline.always(copyVector(at + 96, at + LEVEL_BYTES + 96));
  }
  store<i32>(level + LEVEL_BYTES, -1, TAPERING);
  return level + LEVEL_BYTES;
}

export function copyVector(from: usize, to: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
}

export function setVector(vector: usize, x: f64, y: f64, z: f64): void {
  v128.store(vector, f64x2(x, y));
  v128.store(vector, f64x2(z, 0), 16);
}

export function xOf(vector: usize): f64 {
  return load<f64>(vector);
}

export function yOf(vector: usize): f64 {
  return load<f64>(vector, 8);
}

export function zOf(vector: usize): f64 {
  return load<f64>(vector, 16);
}

/** The two halves of a vector, in 32 bits. */
export function single(xy: v128, z: v128): v128 {
  return i64x2.shuffle(f32x4.demote_f64x2_zero(xy), f32x4.demote_f64x2_zero(z), 0, 2);
}

export function singleAt(vector: usize): v128 {
  return inline.always(single(v128.load(vector), v128.load(vector, 16)));
}
