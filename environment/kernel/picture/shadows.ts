import { aimRay, castSquare, dropRay, isHit, passedShare } from './cut-outs';
import { CELL, COLUMN, FLAT_NORMAL, IS_LEAF, IS_MARGIN, POINT, ROW, sampleAt } from './samples';
import { SEEN_SKY, SEEN_SUN, SQUARE_SAMPLES, SURFACE } from './samples';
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

/** Casts the rays, and writes into each sample's `field` how much light its ray finds. */
export function castForLight(field: usize): void {
  castSquare(true);
  for (let i: usize = 0; i < SQUARE_SAMPLES; i++)
    store<f32>(sampleAt(i) + field, passedShare(i) * <f32>(<i32>!isHit(i)));
}

export function seekSun(): void {
  for (let i: usize = 0; i < SQUARE_SAMPLES; i++) {
    const sample = sampleAt(i);
    const mayBeLit = load<bool>(sample, IS_LEAF) || dot(v128.load(sample, FLAT_NORMAL), staged(SUN)) >= 0;
    if (load<i32>(sample, SURFACE) == SKY || load<bool>(sample, IS_MARGIN) || !mayBeLit) {
      dropRay(i);
      continue;
    }
    // These rays are not pooled, and would show a regular pattern.
    const cell = hash(load<u32>(sample, COLUMN) + 2 * <u32>width * load<u32>(sample, ROW)) >>> 26;
    aimFromSample(i, addScaled(staged(SUN), v128.load(sphere + 16 * <usize>cell), SUN_RADIUS), f32.MAX_VALUE);
  }
  castForLight(SEEN_SUN);
}

export function seekSky(): void {
  for (let i: usize = 0; i < SQUARE_SAMPLES; i++) {
    const sample = sampleAt(i);
    // A normal plus a point of the unit sphere is distributed by the cosine law.
    const direction = f32x4.add(
      v128.load(sample, FLAT_NORMAL),
      v128.load(sphere + 16 * <usize>load<u32>(sample, CELL)),
    );
    if (load<i32>(sample, SURFACE) == SKY) dropRay(i);
    else aimFromSample(i, direction, f32.MAX_VALUE);
  }
  castForLight(SEEN_SKY);
}
