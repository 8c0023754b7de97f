// A thread exposes a tile of the picture at a time. Its planes follow the square's samples in the workspace, row by row:
//   shades | surfaces | the shares of the sky that are seen | those of the lamps

import { PATTERN, sampleAt, SQUARE_SAMPLES } from './samples';
import { FROM_LAMPS, FROM_SKY, SHADE_BYTES, SHADE_NORMAL } from './shading';
import { dot } from './vectors';
import { SKY } from '../light/scene';
import { stack } from '../rays/scratch';

/** In samples. A margin all round lets the light be pooled across tiles. */
export const SIDE: i32 = 208;
export const MARGIN: i32 = PATTERN / 2;
export const PIXELS: i32 = SIDE / 2 - MARGIN;
const SAMPLES: usize = <usize>(SIDE * SIDE);

/** The fields after the shades. */
export const SURFACES: usize = 0;
export const SKY_SEEN: usize = 4 * SAMPLES;
export const LAMPS_SEEN: usize = 8 * SAMPLES;

/** Steps of light up to 1, and to the end of the table of bytes. */
const LEVELS: f32 = 8192;
const LAST_LEVEL: f32 = 2 * LEVELS - 1;

export function shadeAt(place: i32): usize {
  return sampleAt(SQUARE_SAMPLES) + SHADE_BYTES * <usize>place;
}

export function fieldsAt(place: i32): usize {
  return shadeAt(<i32>SAMPLES) + 4 * <usize>place;
}

export function poolTile(field: usize, columns: i32, rows: i32): void {
  for (let row = 0; row < rows; row++) poolLine(field, row * SIDE, 1, columns);
  for (let column = MARGIN; column < columns - MARGIN; column++) poolLine(field, column, SIDE, rows);
}

/** Averages what was seen along a row or a column, within each run of samples that show the same side of one organ. */
function poolLine(field: usize, first: i32, stride: i32, length: i32): void {
  const sums = stack;
  for (let start = 0, end = 0; start < length; start = end) {
    const own = load<i32>(fieldsAt(first + start * stride), SURFACES);
    let sum: f32 = 0;
    store<f32>(sums + 4 * <usize>start, 0);
    for (let place = first + start * stride; end < length; place += stride) {
      if (load<i32>(fieldsAt(place), SURFACES) != own) break;
      if (own >= 0 && end > start && turnsAway(place, place - stride)) break;
      sum += load<f32>(fieldsAt(place) + field);
      store<f32>(sums + 4 * <usize>++end, sum);
    }
    for (let k = start; k < end && own != SKY; k++) {
      const from = max<i32>(start, k - MARGIN),
        to = min<i32>(end, k + MARGIN);
      const seen = load<f32>(sums + 4 * <usize>to) - load<f32>(sums + 4 * <usize>from);
      store<f32>(fieldsAt(first + k * stride) + field, seen / <f32>(to - from));
    }
  }
}

function turnsAway(place: i32, other: i32): bool {
  return dot(v128.load(shadeAt(place), SHADE_NORMAL), v128.load(shadeAt(other), SHADE_NORMAL)) < 0.5;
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
