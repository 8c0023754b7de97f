// A thread exposes a tile of the picture at a time. After the square's samples its workspace has the tile's shades, row
// by row, and then a plane for each of the fields below.

import { COLUMN, ROW, sampleAt, SQUARE_SAMPLES } from './samples';
import { FROM_LAMPS, FROM_SKY, SHADE_BYTES } from './shading';
import { height, width } from './stage';

/** In samples. A margin all round lets the light be pooled across tiles. */
export const SIDE: i32 = 256;
export const MARGIN: i32 = 8;
export const PIXELS: i32 = SIDE / 2 - MARGIN;
const SAMPLES: usize = <usize>(SIDE * SIDE);
/** With a few cache lines more, or a sample's fields would all want the same one. */
const PLANE_BYTES: usize = 4 * SAMPLES + 320;

/** Samples pool what they see if they have the same number here. */
export const POOLS: usize = 0;
/** The share of each that a sample sees; or NOT_SOUGHT. */
export const SKY_SEEN: usize = PLANE_BYTES;
export const LAMPS_SEEN: usize = 2 * PLANE_BYTES;
/** One over the distance of the triangle that it shows, or 0; and the address of that triangle's lane. */
export const NEARNESS: usize = 3 * PLANE_BYTES;
export const LANES: usize = 4 * PLANE_BYTES;

/** Steps of light up to 1, and to the end of the table of bytes. */
const LEVELS: f32 = 8192;
const LAST_LEVEL: f32 = 2 * LEVELS - 1;

/** Its first sample's place in the picture, and how many it has. */
export let left: i32 = 0,
  top: i32 = 0;
export let columns: i32 = 0,
  rows: i32 = 0;

/** By its first pixel. */
export function setTileAt(x: i32, y: i32): void {
  left = 2 * x - MARGIN;
  top = 2 * y - MARGIN;
  columns = 2 * (min<i32>(PIXELS, width - x) + MARGIN);
  rows = 2 * (min<i32>(PIXELS, height - y) + MARGIN);
}

export function placeOf(sample: usize): i32 {
  return (load<i32>(sample, ROW) - top) * SIDE + load<i32>(sample, COLUMN) - left;
}

export function shadeAt(place: i32): usize {
  return sampleAt(SQUARE_SAMPLES) + SHADE_BYTES * <usize>place;
}

export function fieldsAt(place: i32): usize {
  return shadeAt(<i32>SAMPLES) + 4 * <usize>place;
}

function colorAt(place: i32): v128 {
  const shade = shadeAt(place);
  const sky = f32x4.mul(v128.load(shade, FROM_SKY), v128.load32_splat(fieldsAt(place), SKY_SEEN));
  const lamps = f32x4.mul(v128.load(shade, FROM_LAMPS), v128.load32_splat(fieldsAt(place), LAMPS_SEEN));
  return f32x4.add(v128.load(shade), f32x4.add(sky, lamps));
}

/** Writes the red, green and blue of the pixel whose first sample is at `place`. `bytes` has the byte for each level. */
export function developPixel(place: i32, bytes: usize, pixel: usize): void {
  const sum = f32x4.add(
    f32x4.add(inline.always(colorAt(place)), inline.always(colorAt(place + 1))),
    f32x4.add(inline.always(colorAt(place + SIDE)), inline.always(colorAt(place + SIDE + 1))),
  );
  const level = f32x4.pmin(
    f32x4.splat(LAST_LEVEL),
    f32x4.pmax(f32x4.splat(0), f32x4.mul(sum, f32x4.splat(LEVELS / 4))),
  );
  const levels = i32x4.trunc_sat_f32x4_s(f32x4.nearest(level));
  store<u8>(pixel, load<u8>(bytes + <usize>i32x4.extract_lane(levels, 0)));
  store<u8>(pixel, load<u8>(bytes + <usize>i32x4.extract_lane(levels, 1)), 1);
  store<u8>(pixel, load<u8>(bytes + <usize>i32x4.extract_lane(levels, 2)), 2);
}
