// A pixel has four samples, and each a ray to the sun, one to the sky and one to a lamp. Open ground needs less.

import { look } from './camera';
import { lampCount, seekLamps } from './lamplight';
import { isOpen } from './open-ground';
import {
  CELL,
  COLUMN,
  IS_MARGIN,
  LAMPLIGHT,
  PATTERN,
  ROW,
  sampleAt,
  SEEN_LAMPS,
  SEEN_SKY,
  SEEN_SUN,
} from './samples';
import { SQUARE_SAMPLES, SURFACE } from './samples';
import { SHADE_BYTES, shadeSample } from './shading';
import { seekSky, seekSun } from './shadows';
import { height, isUnlit, width } from './stage';
import {
  developPixel,
  fieldsAt,
  LAMPS_SEEN,
  MARGIN,
  PIXELS,
  poolTile,
  shadeAt,
  SIDE,
  SKY_SEEN,
  SURFACES,
} from './tile';

/** The side of four squares, or of one whose samples are whole pixels. */
const BLOCK: i32 = 2 * PATTERN;
/** In samples. Ground that is so far from all that is seen is as far from what hides its sky, so its light is smooth. */
const CLEARANCE: i32 = 16;

/** The tile in hand: its first sample's place in the picture, and how many it has. */
let left: i32 = 0,
  top: i32 = 0;
let columns: i32 = 0,
  rows: i32 = 0;

/** Tiles are counted row by row, from the picture's `firstRow` of pixels, which is the first in `pixels`. */
export function exposeTiles(from: i32, to: i32, firstRow: i32, bytes: usize, pixels: usize): void {
  const tilesAcross = (width + PIXELS - 1) / PIXELS;
  for (let tile = from; tile < to; tile++) {
    const x = PIXELS * (tile % tilesAcross),
      y = firstRow + PIXELS * (tile / tilesAcross);
    const across = min<i32>(PIXELS, width - x),
      down = min<i32>(PIXELS, height - y);
    left = 2 * x - MARGIN;
    top = 2 * y - MARGIN;
    columns = 2 * (across + MARGIN);
    rows = 2 * (down + MARGIN);
    for (let row = 0; row < rows; row += BLOCK)
      for (let column = 0; column < columns; column += BLOCK) exposeBlock(column, row);
    if (!isUnlit) poolTile(SKY_SEEN, columns, rows);
    if (!isUnlit && lampCount > 0) poolTile(LAMPS_SEEN, columns, rows);
    for (let row = 0; row < down; row++)
      for (let column = 0; column < across; column++) {
        const pixel = pixels + 3 * <usize>((y + row - firstRow) * width + x + column);
        developPixel((MARGIN + 2 * row) * SIDE + MARGIN + 2 * column, bytes, pixel);
      }
  }
}

function exposeBlock(column: i32, row: i32): void {
  const x = left + column,
    y = top + row;
  if (isOpen(x - CLEARANCE, y - CLEARANCE, x + BLOCK + CLEARANCE, y + BLOCK + CLEARANCE))
    return exposeOpenBlock(column, row);
  for (let down = row; down < min<i32>(rows, row + BLOCK); down += PATTERN)
    for (let across = column; across < min<i32>(columns, column + BLOCK); across += PATTERN)
      exposeSquare(across, down);
}

function exposeSquare(column: i32, row: i32): void {
  placeSamples(column, row, 1);
  look(false);
  if (!isUnlit) {
    seekSun();
    seekSky();
    if (lampCount > 0) seekLamps();
  }
  for (let i: usize = 0; i < SQUARE_SAMPLES; i++) keep(sampleAt(i));
}

/** The sun reaches all of it, and all its pixels share what their rays see of the sky. */
function exposeOpenBlock(column: i32, row: i32): void {
  placeSamples(column, row, 2);
  look(true);
  if (!isUnlit) seekSky();
  let seen: f32 = 0;
  for (let i: usize = 0; i < SQUARE_SAMPLES; i++) seen += load<f32>(sampleAt(i), SEEN_SKY);
  for (let i: usize = 0; i < SQUARE_SAMPLES; i++) {
    store<f32>(sampleAt(i), seen / <f32>SQUARE_SAMPLES, SEEN_SKY);
    const place = keep(sampleAt(i));
    copySample(place, place + 1);
    copySample(place, place + SIDE);
    copySample(place, place + SIDE + 1);
  }
}

function placeSamples(firstColumn: i32, firstRow: i32, stride: i32): void {
  for (let cell = 0; cell < <i32>SQUARE_SAMPLES; cell++) {
    const sample = sampleAt(cell);
    const column = firstColumn + stride * (cell & (PATTERN - 1)),
      row = firstRow + stride * (cell >> 3);
    store<i32>(sample, left + column, COLUMN);
    store<i32>(sample, top + row, ROW);
    store<i32>(sample, cell, CELL);
    store<bool>(
      sample,
      min<i32>(min<i32>(column, row), min<i32>(columns - column, rows - row) - 1) < MARGIN,
      IS_MARGIN,
    );
    v128.store(sample, f32x4.splat(0), LAMPLIGHT);
    store<f32>(sample, 1, SEEN_SUN);
    store<f32>(sample, 1, SEEN_SKY);
    store<f32>(sample, 1, SEEN_LAMPS);
  }
}

/** Puts a sample in the tile, and gives its place there. */
function keep(sample: usize): i32 {
  const place = (load<i32>(sample, ROW) - top) * SIDE + load<i32>(sample, COLUMN) - left;
  shadeSample(sample, shadeAt(place));
  store<i32>(fieldsAt(place), load<i32>(sample, SURFACE), SURFACES);
  store<f32>(fieldsAt(place), load<f32>(sample, SEEN_SKY), SKY_SEEN);
  store<f32>(fieldsAt(place), load<f32>(sample, SEEN_LAMPS), LAMPS_SEEN);
  return place;
}

function copySample(place: i32, other: i32): void {
  for (let at: usize = 0; at < SHADE_BYTES; at += 16)
    v128.store(shadeAt(other) + at, v128.load(shadeAt(place) + at));
  for (let field = SURFACES; field <= LAMPS_SEEN; field += SKY_SEEN)
    store<u32>(fieldsAt(other) + field, load<u32>(fieldsAt(place) + field));
}
