import { addedLight, aimRay, castSquare, isHit, passedShare } from './cut-outs';
import { readHit } from './pieces';
import { ALBEDO, CLEARNESS, COLUMN, FLAT_NORMAL, GLOWS, IS_LEAF, NORMAL, POINT, ROW } from './samples';
import { FACE, POOL, sampleAt, SQUARE_SAMPLES, SURFACE, VEIL } from './samples';
import { CORNER, DOWN, EYE, GROUND_ALBEDO, groundLevel, RIGHT, staged } from './stage';
import { fieldsAt, LANES, NEARNESS, placeOf } from './tile';
import { addScaled, cross, dot, heightOf, vertexAt } from './vectors';
import { GROUND, SKY } from '../light/scene';
import { rayInBatch } from '../rays/scratch';
import { VERTEX } from '../rays/layout';
import { HIT_LANE, HIT_U, HIT_V } from '../rays/ray';

/** A place in the picture is counted in samples, of which a pixel has two along each side. */
export function directionThrough(column: f32, row: f32): v128 {
  return addScaled(addScaled(staged(CORNER), staged(RIGHT), column / 2), staged(DOWN), row / 2);
}

/** From the eye; or infinity. */
export function distanceToGround(direction: v128): f32 {
  const distance = (groundLevel - heightOf(staged(EYE))) / heightOf(direction);
  return heightOf(direction) < 0 && distance > 0 ? distance : Infinity;
}

/** How a square finds what its samples show. */
export const CAST: i32 = 0;
export const DRAWN: i32 = 1;
/** It shows no triangle, and each sample stands for a whole pixel. */
export const OPEN: i32 = 2;

function directionOf(sample: usize, way: i32): v128 {
  const column = load<i32>(sample, COLUMN),
    row = load<i32>(sample, ROW);
  if (way == OPEN) return directionThrough(<f32>(column + 1), <f32>(row + 1));
  // The grid is turned a little, which smooths upright and level edges better.
  return directionThrough(
    <f32>column + 0.25 + 0.5 * <f32>(row & 1),
    <f32>row + 0.75 - 0.5 * <f32>(column & 1),
  );
}

export function look(way: i32): void {
  if (way == CAST) {
    for (let i: usize = 0; i < SQUARE_SAMPLES; i++) {
      const direction = directionOf(sampleAt(i), way);
      aimRay(i, staged(EYE), direction, distanceToGround(direction));
    }
    castSquare(false);
  }
  for (let i: usize = 0; i < SQUARE_SAMPLES; i++) {
    const sample = sampleAt(i);
    const direction = directionOf(sample, way);
    store<f32>(sample, way == CAST ? passedShare(i) : 1, CLEARNESS);
    store<f32>(sample, way == CAST ? addedLight(i) : 0, VEIL);
    if (way == CAST ? isHit(i) : way == DRAWN && showsTriangle(sample, direction, rayInBatch(i)))
      readHit(rayInBatch(i), direction, sample);
    else readGround(direction, sample);
  }
}

/** If one was drawn there, above the ground, it gives the ray its hit, by the method of Möller and Trumbore (1997). */
function showsTriangle(sample: usize, direction: v128, ray: usize): bool {
  const fields = fieldsAt(placeOf(sample));
  const nearness = load<f32>(fields, NEARNESS);
  if (!(nearness * distanceToGround(direction) > 1)) return false;
  const lane = <usize>load<u32>(fields, LANES);
  const a = vertexAt(lane);
  const toB = f32x4.sub(vertexAt(lane + VERTEX), a),
    toC = f32x4.sub(vertexAt(lane + 2 * VERTEX), a);
  const fromA = f32x4.sub(addScaled(staged(EYE), direction, 1 / nearness), a);
  const across = cross(direction, toC);
  const scale: f32 = 1 / dot(toB, across);
  const u = clamped(dot(fromA, across) * scale, 1);
  store<u32>(ray, <u32>lane, HIT_LANE);
  store<f32>(ray, u, HIT_U);
  store<f32>(ray, clamped(dot(direction, cross(fromA, toB)) * scale, 1 - u), HIT_V);
  return true;
}

/** Rounding may put the point beside a triangle that is seen edge on. */
function clamped(weight: f32, most: f32): f32 {
  return weight > most ? most : weight > 0 ? weight : 0;
}

function readGround(direction: v128, sample: usize): void {
  const distance = distanceToGround(direction);
  const surface = distance < Infinity ? GROUND : SKY;
  store<i32>(sample, surface, SURFACE);
  store<i32>(sample, surface, POOL);
  store<i32>(sample, surface, FACE);
  store<bool>(sample, false, IS_LEAF);
  store<bool>(sample, false, GLOWS);
  // From the eye's height, rounding could put it below the ground.
  v128.store(sample, f32x4.replace_lane(addScaled(staged(EYE), direction, distance), 1, groundLevel), POINT);
  v128.store(sample, f32x4(0, 1, 0, 0), NORMAL);
  v128.store(sample, f32x4(0, 1, 0, 0), FLAT_NORMAL);
  v128.store(sample, staged(GROUND_ALBEDO), ALBEDO);
}
