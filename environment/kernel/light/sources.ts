// An emitter is a patch of sky, a sun (a patch without extent), a lamp, or a patch of the sunlit ground.
//   cumulative: for each emitter, the chance of picking it or an earlier one
//   emitter:    type | four numbers | for each waveband, its strength divided by that chance
// A patch's numbers are its range of heights and of azimuths, and its strength is what a surface facing
// it would get. A lamp's are its position and the number of its fixture, from 1, or 0 if it is a point that
// shines all round. Its strength is the most that such a surface would get at distance 1.

import { FIXTURE_BYTES } from './fixture';
import { setSkyDirection } from './sampling';
import { bandCount } from './scene';

// A patch of sky has type 0.
export const LAMP: f32 = 1;
export const GROUND_PATCH: f32 = 2;

let cumulative: usize = 0;
let emitters: usize = 0;
export let emitterCount: u32 = 0;
let fixtures: usize = 0;

/** What is left of the number that picked the last emitter: again even between 0 and 1. */
export let remainder: f32 = 0;
/** The chance with which it was picked. */
export let chance: f32 = 0;

export function setEmitters(chances: usize, table: usize, count: u32, fixtureTable: usize): void {
  fixtures = fixtureTable;
  cumulative = chances;
  emitters = table;
  emitterCount = count;
}

/** The index of the first of `count` rising numbers that is above `value`, or the last index. */
export function firstAbove(table: usize, count: u32, value: f32): u32 {
  let low: u32 = 0;
  for (let left = count; left > 1; left -= left >>> 1) {
    const middle = low + (left >>> 1);
    low = select<u32>(low, middle, load<f32>(table + 4 * <usize>middle - 4) > value);
  }
  return low;
}

/** Gives the emitter's address. */
export function pickEmitter(sample: f32): usize {
  const index = firstAbove(cumulative, emitterCount, sample);
  chance = chanceOf(index);
  setRemainder((sample - chanceBefore(index)) / chance);
  return emitterAt(index);
}

export function setRemainder(value: f32): void {
  remainder = min<f32>(value, 0.9999999);
}

export function chanceBefore(index: u32): f32 {
  return index == 0 ? 0 : load<f32>(cumulative + 4 * <usize>index - 4);
}

export function chanceOf(index: u32): f32 {
  return chanceBefore(index + 1) - chanceBefore(index);
}

export function emitterAt(index: u32): usize {
  return emitters + <usize>index * <usize>(20 + 4 * bandCount);
}

export function typeOf(emitter: usize): f32 {
  return load<f32>(emitter);
}

export function numberOf(emitter: usize, index: usize): f32 {
  return load<f32>(emitter + 4 * index, 4);
}

/** The address of a lamp's fixture, or 0. */
export function fixtureOf(emitter: usize): usize {
  const number = <usize>numberOf(emitter, 3);
  return number == 0 ? 0 : fixtures + FIXTURE_BYTES * (number - 1);
}

export function isSun(emitter: usize): bool {
  return (
    typeOf(emitter) != LAMP &&
    numberOf(emitter, 0) == numberOf(emitter, 1) &&
    numberOf(emitter, 2) == numberOf(emitter, 3)
  );
}

export function strengthOf(emitter: usize, band: i32): f32 {
  return load<f32>(emitter + 4 * <usize>band, 20);
}

/** Sets the direction toward a point of the patch, evenly by solid angle. */
export function aimAtPatch(emitter: usize, first: f32, second: f32): void {
  const low = numberOf(emitter, 0),
    start = numberOf(emitter, 2);
  setSkyDirection(
    low + first * (numberOf(emitter, 1) - low),
    start + second * (numberOf(emitter, 3) - start),
  );
}
