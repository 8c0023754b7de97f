import { addedLight, aimRay, castSquare, directionOf, isHit, passedShare } from './cut-outs';
import { readHit } from './pieces';
import { ALBEDO, CLEARNESS, COLUMN, FLAT_NORMAL, GLOWS, IS_LEAF, NORMAL, POINT, ROW } from './samples';
import { sampleAt, SQUARE_SAMPLES, SURFACE, VEIL } from './samples';
import { CORNER, DOWN, EYE, GROUND_ALBEDO, groundLevel, RIGHT, staged } from './stage';
import { addScaled, heightOf } from './vectors';
import { GROUND, SKY } from '../light/scene';
import { rayInBatch } from '../rays/batch';

/** A place in the picture is counted in samples, of which a pixel has two along each side. */
export function directionThrough(column: f32, row: f32): v128 {
  return addScaled(addScaled(staged(CORNER), staged(RIGHT), column / 2), staged(DOWN), row / 2);
}

/** From the eye; or infinity. */
export function distanceToGround(direction: v128): f32 {
  const distance = (groundLevel - heightOf(staged(EYE))) / heightOf(direction);
  return heightOf(direction) < 0 && distance > 0 ? distance : Infinity;
}

/** Finds what each sample of the square shows. If it `isOpen`, that is no triangle, and each stands for a whole pixel. */
export function look(isOpen: bool): void {
  for (let i: usize = 0; i < SQUARE_SAMPLES; i++) {
    const column = load<i32>(sampleAt(i), COLUMN),
      row = load<i32>(sampleAt(i), ROW);
    // The grid is turned a little, which smooths upright and level edges better.
    const across: f32 = isOpen ? 1 : 0.25 + 0.5 * <f32>(row & 1),
      down: f32 = isOpen ? 1 : 0.75 - 0.5 * <f32>(column & 1);
    const direction = directionThrough(<f32>column + across, <f32>row + down);
    aimRay(i, staged(EYE), direction, isOpen ? 0 : distanceToGround(direction));
  }
  if (!isOpen) castSquare(false);
  for (let i: usize = 0; i < SQUARE_SAMPLES; i++) {
    const sample = sampleAt(i);
    store<f32>(sample, passedShare(i), CLEARNESS);
    store<f32>(sample, addedLight(i), VEIL);
    if (isHit(i)) readHit(rayInBatch(i), directionOf(i), sample);
    else readGround(directionOf(i), sample);
  }
}

function readGround(direction: v128, sample: usize): void {
  const distance = distanceToGround(direction);
  store<i32>(sample, distance < Infinity ? GROUND : SKY, SURFACE);
  store<bool>(sample, false, IS_LEAF);
  store<bool>(sample, false, GLOWS);
  // From the eye's height, rounding could put it below the ground.
  v128.store(sample, f32x4.replace_lane(addScaled(staged(EYE), direction, distance), 1, groundLevel), POINT);
  v128.store(sample, f32x4(0, 1, 0, 0), NORMAL);
  v128.store(sample, f32x4(0, 1, 0, 0), FLAT_NORMAL);
  v128.store(sample, staged(GROUND_ALBEDO), ALBEDO);
}
