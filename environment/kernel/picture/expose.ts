// A pixel has four samples. They seek the sun, the sky and a lamp with a ray each, or take a neighbour's word.

import { CAST, DRAWN, look, OPEN } from './camera';
import { lampCount, seekLamps } from './lamplight';
import { isOpen } from './open-ground';
import { poolTile } from './pooling';
import { drawTile } from './raster';
import { CELL, COLUMN, IS_MARGIN, LAMPLIGHT, NOT_SOUGHT, PATTERN, POOL, ROW, sampleAt } from './samples';
import { SEEN_LAMPS, SEEN_SKY, SEEN_SUN, SQUARE_SAMPLES } from './samples';
import { SHADE_BYTES, shadeSample } from './shading';
import { seekSky, seekSun } from './shadows';
import { isPierced, isUnlit, width } from './stage';
import { columns, developPixel, fieldsAt, LAMPS_SEEN, left, MARGIN, PIXELS, placeOf, POOLS } from './tile';
import { rows, setTileAt, shadeAt, SIDE, SKY_SEEN, top } from './tile';

/** The side of four squares, or of one whose samples are whole pixels. */
const BLOCK: i32 = 2 * PATTERN;
/** In samples. Ground that is so far from all that is seen is as far from what hides its sky, so its light is smooth. */
const CLEARANCE: i32 = 16;

/** Tiles are counted row by row, from the picture's `firstRow` of pixels, which is the first in `pixels`. */
export function exposeTiles(from: i32, to: i32, firstRow: i32, bytes: usize, pixels: usize): void {
  const tilesAcross = (width + PIXELS - 1) / PIXELS;
  for (let tile = from; tile < to; tile++) {
    const x = PIXELS * (tile % tilesAcross),
      y = PIXELS * (tile / tilesAcross);
    setTileAt(x, firstRow + y);
    const way = !isPierced && drawTile() ? DRAWN : CAST;
    for (let row = 0; row < rows; row += BLOCK)
      for (let column = 0; column < columns; column += BLOCK) exposeBlock(column, row, way);
    if (!isUnlit) poolTile(SKY_SEEN);
    if (!isUnlit && lampCount > 0) poolTile(LAMPS_SEEN);
    for (let row = 0; row < rows / 2 - MARGIN; row++)
      developRow(row, bytes, pixels + 3 * <usize>((y + row) * width + x));
  }
}

function developRow(row: i32, bytes: usize, pixels: usize): void {
  for (let column = 0; column < columns / 2 - MARGIN; column++)
    developPixel((MARGIN + 2 * row) * SIDE + MARGIN + 2 * column, bytes, pixels + 3 * <usize>column);
}

function exposeBlock(column: i32, row: i32, way: i32): void {
  const x = left + column,
    y = top + row;
  if (isOpen(x - CLEARANCE, y - CLEARANCE, x + BLOCK + CLEARANCE, y + BLOCK + CLEARANCE))
    return exposeOpenBlock(column, row);
  for (let down = row; down < min<i32>(rows, row + BLOCK); down += PATTERN)
    for (let across = column; across < min<i32>(columns, column + BLOCK); across += PATTERN)
      exposeSquare(across, down, way);
}

function exposeSquare(column: i32, row: i32, way: i32): void {
  placeSamples(column, row, 1);
  look(way);
  if (!isUnlit) {
    seekSun();
    seekSky(false);
    if (lampCount > 0) seekLamps();
  }
  for (let i: usize = 0; i < SQUARE_SAMPLES; i++) keep(sampleAt(i));
}

/** The sun reaches all of it, and all its pixels share what their rays see of the sky. */
function exposeOpenBlock(column: i32, row: i32): void {
  placeSamples(column, row, 2);
  look(OPEN);
  if (!isUnlit) seekSky(true);
  let seen: f32 = 0;
  for (let i: usize = 0; i < SQUARE_SAMPLES; i++) seen += load<f32>(sampleAt(i), SEEN_SKY);
  for (let i: usize = 0; i < SQUARE_SAMPLES; i++) {
    store<f32>(sampleAt(i), 1, SEEN_SUN);
    store<f32>(sampleAt(i), seen / <f32>SQUARE_SAMPLES, SEEN_SKY);
    const place = keep(sampleAt(i));
    copySample(place, place + 1);
    copySample(place, place + SIDE);
    copySample(place, place + SIDE + 1);
  }
}

/** The pattern is eight pixels wide and eight rows high. The two samples in a row of a pixel have the same cell. */
function placeSamples(firstColumn: i32, firstRow: i32, stride: i32): void {
  for (let i = 0; i < <i32>SQUARE_SAMPLES; i++) {
    const sample = sampleAt(i);
    const column = firstColumn + stride * (i & 7),
      row = firstRow + stride * (i >> 3);
    store<i32>(sample, left + column, COLUMN);
    store<i32>(sample, top + row, ROW);
    store<i32>(sample, ((column >> 1) & 7) + (i & ~7), CELL);
    const toEdge = min<i32>(min<i32>(column, row), min<i32>(columns - column, rows - row) - 1);
    store<bool>(sample, toEdge < MARGIN, IS_MARGIN);
    v128.store(sample, f32x4.splat(0), LAMPLIGHT);
    store<f32>(sample, NOT_SOUGHT, SEEN_SUN);
    store<f32>(sample, NOT_SOUGHT, SEEN_SKY);
    store<f32>(sample, NOT_SOUGHT, SEEN_LAMPS);
  }
}

/** Puts a sample in the tile, and gives its place there. */
function keep(sample: usize): i32 {
  const place = placeOf(sample);
  shadeSample(sample, shadeAt(place));
  store<i32>(fieldsAt(place), load<i32>(sample, POOL), POOLS);
  store<f32>(fieldsAt(place), load<f32>(sample, SEEN_SKY), SKY_SEEN);
  store<f32>(fieldsAt(place), load<f32>(sample, SEEN_LAMPS), LAMPS_SEEN);
  return place;
}

function copySample(place: i32, other: i32): void {
  for (let at: usize = 0; at < SHADE_BYTES; at += 16)
    v128.store(shadeAt(other) + at, v128.load(shadeAt(place) + at));
  for (let field = POOLS; field <= LAMPS_SEEN; field += SKY_SEEN)
    store<u32>(fieldsAt(other) + field, load<u32>(fieldsAt(place) + field));
}
