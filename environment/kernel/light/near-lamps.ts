// Among many lamps, few light any one sensor. So each sensor picks them by what they would give it, in one walk
// along the emitters.

import { profileAlong, spreadOf } from './fixture';
import { setDirection } from './sampling';
import { pointX, pointY, pointZ } from './scene';
import { isPeriodic, maxX, maxZ, minX, minZ } from '../rays/extent';
import { chanceOf, emitterAt, emitterCount, fixtureOf, numberOf, setRemainder } from './sources';

/** Of a lamp's peak. Other parts of the sensor or the lamp may be within a beam that misses this point. */
const LEAST_SHARE: f32 = 0.02;

let x: f32 = 0,
  y: f32 = 0,
  z: f32 = 0;
let total: f64 = 0;
/** The walk is at this emitter, which has this weight, after so much. */
let current: u32 = 0;
let weight: f64 = 0;
let passed: f64 = 0;

/** The factor on the strength of the lamp that was picked last. */
export let lampFactor: f32 = 0;

/** For the last point. The lamps are the emitters from `first` on. */
export function weighLamps(first: u32): void {
  x = pointX;
  y = pointY;
  z = pointZ;
  total = passed = 0;
  for (let index = first; index < emitterCount; index++) total += weightOf(index);
  current = first;
  weight = weightOf(first);
}

/** The samples of one sensor must rise. Gives the emitter's address. */
export function pickNearLamp(sample: f32): usize {
  while (passed + weight <= sample * total && current + 1 < emitterCount) {
    passed += weight;
    weight = weightOf(++current);
  }
  setRemainder(<f32>((sample * total - passed) / weight));
  lampFactor = <f32>((chanceOf(current) * total) / weight);
  return emitterAt(current);
}

function weightOf(index: u32): f64 {
  const emitter = emitterAt(index);
  const dx = nearestCopy(numberOf(emitter, 0) - x, maxX - minX),
    dy = numberOf(emitter, 1) - y,
    dz = nearestCopy(numberOf(emitter, 2) - z, maxZ - minZ);
  const away = max<f32>(sqrt<f32>(dx * dx + dy * dy + dz * dz), 1e-10);
  const fixture = fixtureOf(emitter);
  setDirection(dx / away, dy / away, dz / away);
  const share: f32 = fixture == 0 ? 1 : LEAST_SHARE + profileAlong(fixture, -1);
  const own: f64 = <f64>share / (<f64>away * away + (fixture == 0 ? 0 : spreadOf(fixture)));
  const otherCopies: f64 = isPeriodic ? 0.3 / ((maxX - minX) * (maxZ - minZ)) : 0;
  return max<f64>(chanceOf(index), 1e-12) * (own + otherCopies);
}

function nearestCopy(offset: f32, period: f32): f32 {
  return isPeriodic ? offset - period * nearest<f32>(offset / period) : offset;
}
