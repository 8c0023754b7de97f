// A ray for each sample of a square, which passes through glazing and through the clear parts of textures.
//   note: its origin | its direction | its reach | how far it has come | the share of light that passes | the light that glazing adds

import {
  GLAZING,
  GLAZING_BRIGHTNESS,
  GLAZING_CLEARNESS,
  hitsHole,
  LAMP_OFF,
  pieceHitBy,
  ROLE,
} from './pieces';
import { SQUARE_SAMPLES } from './samples';
import { isPierced, stepPastHole } from './stage';
import { addScaled, dot } from './vectors';
import { traceBatch } from '../rays/batch';
import { root } from '../rays/extent';
import { HIT_LANE, NEAREST, setRay } from '../rays/ray';
import { batchNotes, NOTE_BYTES, rayInBatch } from '../rays/scratch';

const DIRECTION: usize = 16;
const REACH: usize = 32;
const TRAVELLED: usize = 36;
const PASSED: usize = 40;
const ADDED: usize = 44;

/** After this many holes, a ray stops at what it hits. */
const MOST_HOLES: i32 = 24;

function noteOf(index: usize): usize {
  return batchNotes + NOTE_BYTES * index;
}

export function aimRay(index: usize, origin: v128, direction: v128, reach: f32): void {
  const note = noteOf(index);
  v128.store(note, origin);
  v128.store(note, direction, DIRECTION);
  v128.store(note, f32x4(reach, 0, 1, 0), REACH);
  if (reach > 0) startRay(rayInBatch(index), origin, direction, reach);
  else dropRay(index);
}

/** It then hits nothing. */
export function dropRay(index: usize): void {
  store<f32>(rayInBatch(index), 0, NEAREST);
  store<u32>(rayInBatch(index), 0, HIT_LANE);
  store<f32>(noteOf(index), 1, PASSED);
}

function startRay(ray: usize, origin: v128, direction: v128, reach: f32): void {
  setRay(
    ray,
    f32x4.extract_lane(origin, 0),
    f32x4.extract_lane(origin, 1),
    f32x4.extract_lane(origin, 2),
    f32x4.extract_lane(direction, 0),
    f32x4.extract_lane(direction, 1),
    f32x4.extract_lane(direction, 2),
    reach,
    -1,
  );
}

/** A ray that looks for a light passes through lamps too. */
export function castSquare(isForShadow: bool): void {
  for (let holes = 0, goesOn = true; goesOn; holes++) {
    traceBatch(SQUARE_SAMPLES, root, isForShadow && !isPierced);
    if (!isPierced || holes == MOST_HOLES) return;
    goesOn = false;
    for (let i: usize = 0; i < SQUARE_SAMPLES; i++) {
      const ray = rayInBatch(i);
      if (load<f32>(ray, NEAREST) > 0 && isHit(i) && passesOn(ray, noteOf(i), isForShadow)) goesOn = true;
      else store<f32>(ray, 0, NEAREST);
    }
  }
}

function passesOn(ray: usize, note: usize, isForShadow: bool): bool {
  const piece = pieceHitBy(ray);
  const role = load<u32>(piece, ROLE);
  if (role == GLAZING) {
    const passed = load<f32>(note, PASSED),
      clearness = load<f32>(piece, GLAZING_CLEARNESS);
    const added = passed * (1 - clearness) * load<f32>(piece, GLAZING_BRIGHTNESS);
    store<f32>(note, load<f32>(note, ADDED) + added, ADDED);
    store<f32>(note, passed * clearness, PASSED);
  } else if (!(role >= LAMP_OFF && isForShadow) && !hitsHole(ray, piece)) return false;
  const direction = v128.load(note, DIRECTION);
  const step = stepPastHole / sqrt<f32>(dot(direction, direction));
  const travelled = load<f32>(note, TRAVELLED) + load<f32>(ray, NEAREST) + step;
  store<f32>(note, travelled, TRAVELLED);
  startRay(
    ray,
    addScaled(v128.load(note), direction, travelled),
    direction,
    load<f32>(note, REACH) - travelled,
  );
  return true;
}

export function isHit(index: usize): bool {
  return load<u32>(rayInBatch(index), HIT_LANE) != 0;
}

export function passedShare(index: usize): f32 {
  return load<f32>(noteOf(index), PASSED);
}

export function addedLight(index: usize): f32 {
  return load<f32>(noteOf(index), ADDED);
}
