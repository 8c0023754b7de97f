// Rays toward sources, which wait until there are enough for a batch. Each has a note:
//   its point | the normal | its triangle | its lift | its direction | its reach | whether it is blocked | the caller's own

import { directionX, directionY, directionZ, setDirection } from './sampling';
import { hasClear, launch, normalX, normalY, normalZ } from './scene';
import { pointLift, pointTriangle, pointX, pointY, pointZ, setPoint } from './scene';
import { seesSource } from './shadow';
import { traceBatch } from '../rays/batch';
import { isPeriodic, root } from '../rays/extent';
import { HIT_LANE, NEAREST } from '../rays/ray';
import { BATCH_RAYS, batchNotes, NOTE_BYTES, rayInBatch } from '../rays/scratch';
import { crossSeam } from '../rays/tiles';

const NORMAL: usize = 12;
const TRIANGLE: usize = 24;
const POINT_LIFT: usize = 28;
const DIRECTION: usize = 32;
const REACH: usize = 44;
const IS_BLOCKED: usize = 48;
export const OWN_NOTES: usize = 52;

export let queued: usize = 0;

export function hasRoomFor(rays: usize): bool {
  return queued + rays <= BATCH_RAYS;
}

export function noteOf(index: usize): usize {
  return batchNotes + NOTE_BYTES * index;
}

/** From the last point along the last direction. With a reach of 0 it only keeps their place in the queue. Gives its note. */
export function queueShadowRay(reach: f32): usize {
  const ray = rayInBatch(queued),
    note = noteOf(queued++);
  store<f32>(note, pointX);
  store<f32>(note, pointY, 4);
  store<f32>(note, pointZ, 8);
  store<f32>(note, normalX, NORMAL);
  store<f32>(note, normalY, NORMAL + 4);
  store<f32>(note, normalZ, NORMAL + 8);
  store<i32>(note, pointTriangle, TRIANGLE);
  store<f32>(note, pointLift, POINT_LIFT);
  store<f32>(note, directionX, DIRECTION);
  store<f32>(note, directionY, DIRECTION + 4);
  store<f32>(note, directionZ, DIRECTION + 8);
  store<f32>(note, reach, REACH);
  // Glass takes a ray from pane to pane, so then each is followed alone.
  const isUnderWay = reach > 0 && !hasClear && launch(ray, reach);
  store<bool>(note, !isUnderWay, IS_BLOCKED);
  if (!isUnderWay) store<f32>(ray, 0, NEAREST);
  return note;
}

/** Empties the queue. The notes stay until the next ray is queued. */
export function traceShadowRays(): void {
  for (let goesOn = true; goesOn;) {
    traceBatch(queued, root, true);
    goesOn = false;
    for (let i: usize = 0; i < queued; i++) {
      const ray = rayInBatch(i);
      if (!(load<f32>(ray, NEAREST) > 0)) continue;
      const isBlocked = load<u32>(ray, HIT_LANE) != 0;
      store<bool>(noteOf(i), isBlocked, IS_BLOCKED);
      if (isPeriodic && !isBlocked && crossSeam(ray)) goesOn = true;
      else store<f32>(ray, 0, NEAREST);
    }
  }
  queued = 0;
}

/** Makes a note's point and direction the last ones again, and tells what `seesSource` would. */
export function recallShadowRay(note: usize): bool {
  setPoint(
    load<f32>(note),
    load<f32>(note, 4),
    load<f32>(note, 8),
    load<f32>(note, NORMAL),
    load<f32>(note, NORMAL + 4),
    load<f32>(note, NORMAL + 8),
    load<i32>(note, TRIANGLE),
    load<f32>(note, POINT_LIFT),
  );
  setDirection(load<f32>(note, DIRECTION), load<f32>(note, DIRECTION + 4), load<f32>(note, DIRECTION + 8));
  const reach = load<f32>(note, REACH);
  return hasClear ? reach > 0 && seesSource(reach) : !load<bool>(note, IS_BLOCKED);
}
