// Each sample gets the light of all lamps, and casts a ray to one of them, chosen by its part in that.
//   lamp, 48 bytes: its place | its colour | its strength at 1 m | the address of its fixture, or 0

import { dropRay } from './cut-outs';
import {
  CELL,
  IS_LEAF,
  LAMPLIGHT,
  NORMAL,
  PATTERN,
  POINT,
  sampleAt,
  SEEN_LAMPS,
  SQUARE_SAMPLES,
  SURFACE,
} from './samples';
import { aimFromSample, castForLight } from './shadows';
import { addScaled, dot, unit } from './vectors';
import { offsetOn, profileAlong, spreadOf } from '../light/fixture';
import { setDirection } from '../light/sampling';
import { SKY } from '../light/scene';
import { stack } from '../rays/scratch';

const LAMP_BYTES: usize = 48;
const COLOR: usize = 16;
const STRENGTH: usize = 32;
const FIXTURE: usize = 36;

const THROUGH_LEAVES: f32 = 0.5;
/** Of more lamps, each sample takes a share. */
const MOST_LAMPS: u32 = 48;
/** Of the way to a lamp, which may lie on a ceiling. */
const REACH: f32 = 0.99;

let lamps: usize = 0;
export let lampCount: u32 = 0;

export function setLamps(table: usize, count: u32): void {
  lamps = table;
  lampCount = count;
}

export function seekLamps(): void {
  const stride = (lampCount + MOST_LAMPS - 1) / MOST_LAMPS;
  let seeking: u64 = 0;
  for (let i: usize = 0; i < SQUARE_SAMPLES; i++) {
    const sample = sampleAt(i);
    const cell = load<u32>(sample, CELL);
    const total: f32 = load<i32>(sample, SURFACE) == SKY ? 0 : sumLamps(sample, cell % stride, stride);
    if (!(total > 0)) {
      dropRay(i);
      continue;
    }
    seeking |= (<u64>1) << (<u64>i);
    const wanted = ((<f32>((cell * 27) % <u32>SQUARE_SAMPLES) + 0.5) / <f32>SQUARE_SAMPLES) * total;
    let taken: u32 = 0;
    while (load<f32>(stack + 4 * <usize>taken) < wanted) taken++;
    const lamp = lamps + LAMP_BYTES * <usize>((cell % stride) + stride * taken);
    aimFromSample(i, f32x4.sub(pointOn(lamp, cell), v128.load(sample, POINT)), REACH);
  }
  castForLight(seeking, SEEN_LAMPS);
}

/** Sets the sample's lamplight, and leaves its running totals in the stack. */
function sumLamps(sample: usize, first: u32, stride: u32): f32 {
  let light = f32x4.splat(0);
  let total: f32 = 0;
  for (let number = first, sum = stack; number < lampCount; number += stride, sum += 4) {
    const lamp = lamps + LAMP_BYTES * <usize>number;
    const toLamp = f32x4.sub(v128.load(lamp), v128.load(sample, POINT));
    const facing = dot(unit(toLamp), v128.load(sample, NORMAL));
    const taken: f32 = facing > 0 ? facing : load<bool>(sample, IS_LEAF) ? -facing * THROUGH_LEAVES : 0;
    const irradiance: f32 = taken > 0 ? <f32>stride * taken * irradianceFrom(lamp, toLamp) : 0;
    light = addScaled(light, v128.load(lamp, COLOR), irradiance);
    store<f32>(sum, (total += irradiance));
  }
  v128.store(sample, light, LAMPLIGHT);
  return total;
}

/** On a surface that faces it. A lamp's size softens what is near it. */
function irradianceFrom(lamp: usize, toLamp: v128): f32 {
  const fixture = <usize>load<u32>(lamp, FIXTURE);
  const squared = dot(toLamp, toLamp) + 1e-6;
  if (fixture == 0) return load<f32>(lamp, STRENGTH) / squared;
  const toward = unit(toLamp);
  setDirection(f32x4.extract_lane(toward, 0), f32x4.extract_lane(toward, 1), f32x4.extract_lane(toward, 2));
  return (load<f32>(lamp, STRENGTH) * profileAlong(fixture, -1)) / (squared + (2 * spreadOf(fixture)) / 3);
}

function pointOn(lamp: usize, cell: u32): v128 {
  const fixture = <usize>load<u32>(lamp, FIXTURE);
  if (fixture == 0) return v128.load(lamp);
  const u = (<f32>(cell % <u32>PATTERN) + 0.5) / <f32>PATTERN,
    v = (<f32>(cell / <u32>PATTERN) + 0.5) / <f32>PATTERN;
  return f32x4.add(
    v128.load(lamp),
    f32x4(offsetOn(fixture, 0, u, v), offsetOn(fixture, 1, u, v), offsetOn(fixture, 2, u, v), 0),
  );
}
