import { aimRay, castSquare, dropRay, isHit, passedShare } from './cut-outs';
import { CELL, COLUMN, FLAT_NORMAL, IS_LEAF, IS_MARGIN, POINT, ROW, sampleAt } from './samples';
import { FACE, NOT_SOUGHT, POOL, SEEN_SKY, SEEN_SUN, SQUARE_SAMPLES, SURFACE } from './samples';
import { lift, staged, SUN, width } from './stage';
import { addScaled, dot } from './vectors';
import { hash } from '../light/sampling';
import { SKY } from '../light/scene';

/** In radians. Wider than the real sun, for softer shadows. */
export const SUN_RADIUS: f32 = 0.008;

/** A vector for each cell of the pattern, spread evenly over the unit sphere. */
let sphere: usize = 0;

export function setPattern(points: usize): void {
  sphere = points;
}

/** From just off the sample's surface, on the side to which it goes. */
export function aimFromSample(index: usize, direction: v128, reach: f32): void {
  const sample = sampleAt(index);
  const normal = v128.load(sample, FLAT_NORMAL);
  const origin = addScaled(v128.load(sample, POINT), normal, copysign<f32>(lift, dot(direction, normal)));
  aimRay(index, origin, direction, reach);
}

/** Half of the samples, as the squares of a chessboard. */
function isBlack(index: usize): bool {
  return ((index ^ (index >> 3)) & 1) == 0;
}

function needsSun(sample: usize): bool {
  if (load<i32>(sample, SURFACE) == SKY || load<bool>(sample, IS_MARGIN)) return false;
  return load<bool>(sample, IS_LEAF) || dot(v128.load(sample, FLAT_NORMAL), staged(SUN)) >= 0;
}

/** What a sample's neighbours in the square see of the sun, if all lie on its face and agree; or NOT_SOUGHT. */
function sunAround(index: usize): f32 {
  const sample = sampleAt(index);
  const column = index & 7,
    row = index >> 3;
  const west = sampleAt(column > 0 ? index - 1 : index + 1),
    east = sampleAt(column < 7 ? index + 1 : index - 1);
  const north = sampleAt(row > 0 ? index - 8 : index + 8),
    south = sampleAt(row < 7 ? index + 8 : index - 8);
  const faces = i32x4(
    load<i32>(west, FACE),
    load<i32>(east, FACE),
    load<i32>(north, FACE),
    load<i32>(south, FACE),
  );
  const seen = f32x4(
    load<f32>(west, SEEN_SUN),
    load<f32>(east, SEEN_SUN),
    load<f32>(north, SEEN_SUN),
    load<f32>(south, SEEN_SUN),
  );
  const agree = v128.and(
    i32x4.eq(faces, v128.load32_splat(sample, FACE)),
    f32x4.eq(seen, v128.load32_splat(west, SEEN_SUN)),
  );
  return i32x4.all_true(agree) ? load<f32>(west, SEEN_SUN) : NOT_SOUGHT;
}

/** The black samples look first. A white one then looks only near an edge or a shadow. */
export function seekSun(): void {
  for (let round = 0; round < 2; round++) {
    let seeking: u64 = 0;
    for (let i: usize = 0; i < SQUARE_SAMPLES; i++) {
      const sample = sampleAt(i);
      dropRay(i);
      if (isBlack(i) != (round == 0) || !needsSun(sample)) continue;
      if (round == 1) store<f32>(sample, sunAround(i), SEEN_SUN);
      if (load<f32>(sample, SEEN_SUN) != NOT_SOUGHT) continue;
      seeking |= (<u64>1) << (<u64>i);
      // These rays are not pooled, and would show a regular pattern.
      const cell = hash(load<u32>(sample, COLUMN) + 2 * <u32>width * load<u32>(sample, ROW)) >>> 26;
      aimFromSample(
        i,
        addScaled(staged(SUN), v128.load(sphere + 16 * <usize>cell), SUN_RADIUS),
        f32.MAX_VALUE,
      );
    }
    castForLight(seeking, SEEN_SUN);
  }
}

/** Unless `all` look, a white sample leaves it to a black one beside it that is in its pool. */
export function seekSky(all: bool): void {
  let seeking: u64 = 0;
  for (let i: usize = 0; i < SQUARE_SAMPLES; i++) {
    const sample = sampleAt(i);
    const isServed = !all && !isBlack(i) && load<u32>(sample, POOL) == load<u32>(sampleAt(i ^ 1), POOL);
    if (isServed || load<i32>(sample, SURFACE) == SKY) {
      dropRay(i);
      continue;
    }
    seeking |= (<u64>1) << (<u64>i);
    // A normal plus a point of the unit sphere is distributed by the cosine law.
    const direction = f32x4.add(
      v128.load(sample, FLAT_NORMAL),
      v128.load(sphere + 16 * <usize>load<u32>(sample, CELL)),
    );
    aimFromSample(i, direction, f32.MAX_VALUE);
  }
  castForLight(seeking, SEEN_SKY);
}

/** Casts the rays. Each sample that has its bit in `seeking` gets, in `field`, how much light its ray finds. */
export function castForLight(seeking: u64, field: usize): void {
  if (seeking != 0) castSquare(true);
  for (; seeking != 0; seeking &= seeking - 1) {
    const i = <usize>ctz(seeking);
    store<f32>(sampleAt(i) + field, passedShare(i) * <f32>(<i32>!isHit(i)));
  }
}
