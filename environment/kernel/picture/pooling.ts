// Takes the noise out of the light: a sample gets the mean of what those around it saw, of those in its pool.
// The window holds every direction of the pattern once.

import { NOT_SOUGHT } from './samples';
import { columns, fieldsAt, LANES, MARGIN, NEARNESS, POOLS, rows, SIDE } from './tile';

const HALF_WIDTH: i32 = 8;
const HALF_HEIGHT: i32 = 4;
/** Of each sample's row of the window. They take the place of what has been drawn. */
const SUMS: usize = NEARNESS;
const COUNTS: usize = LANES;
const ROW_BYTES: usize = 4 * <usize>SIDE;

/** Four samples of a row at a time. */
export function poolTile(field: usize): void {
  for (let row = MARGIN - HALF_HEIGHT; row < rows - MARGIN + HALF_HEIGHT; row++)
    for (let column = MARGIN; column < columns - MARGIN; column += 4)
      sumAlongRow(fieldsAt(row * SIDE + column), field);
  for (let row = MARGIN; row < rows - MARGIN; row++)
    for (let column = MARGIN; column < columns - MARGIN; column += 4)
      sumAlongColumn(fieldsAt(row * SIDE + column), field);
}

function sumAlongRow(place: usize, field: usize): void {
  const own = v128.load(place, POOLS);
  let sum = f32x4.splat(0),
    count = i32x4.splat(0);
  for (let other = place - 4 * <usize>HALF_WIDTH; other < place + 4 * <usize>HALF_WIDTH; other += 4) {
    const seen = v128.load(other + field);
    const counts = v128.and(i32x4.eq(v128.load(other, POOLS), own), f32x4.gt(seen, f32x4.splat(NOT_SOUGHT)));
    sum = f32x4.add(sum, v128.and(counts, seen));
    count = i32x4.sub(count, counts);
  }
  v128.store(place, sum, SUMS);
  v128.store(place, count, COUNTS);
}

function sumAlongColumn(place: usize, field: usize): void {
  const own = v128.load(place, POOLS);
  let sum = f32x4.splat(0),
    count = i32x4.splat(0);
  const reach = ROW_BYTES * <usize>HALF_HEIGHT;
  for (let other = place - reach; other < place + reach; other += ROW_BYTES) {
    const counts = i32x4.eq(v128.load(other, POOLS), own);
    sum = f32x4.add(sum, v128.and(counts, v128.load(other, SUMS)));
    count = i32x4.add(count, v128.and(counts, v128.load(other, COUNTS)));
  }
  v128.store(place + field, f32x4.div(sum, f32x4.convert_i32x4_s(i32x4.max_s(count, i32x4.splat(1)))));
}
