// Splits triangles in two by the surface area heuristic, over bins of their centres: Wald (2007), On fast construction
// of SAH-based bounding volume hierarchies.
//   reference, 32 bytes: the least x y z of one or two triangles | the first's number | their greatest | how many they are
//   range, 48 bytes:     the least x y z of its references | - | their greatest | - | the first | their end | its mesh | its triangles
//   bin, 48 bytes:       least | greatest | count | the cost of it and of all after it

import { stack } from './scratch';

export const REFERENCE_BYTES: usize = 32;
export const NUMBER: usize = 12;
const SIZE: usize = 28;
/** Makes a reference's number and its size ordinary floats, since arithmetic on tiny ones is slow. */
export const NUMBER_MARK: u32 = 0x40000000;
export const RANGE_BYTES: usize = 48;
export const FIRST: usize = 32;
export const END: usize = 36;
export const MESH: usize = 40;
const TRIANGLE_COUNT: usize = 44;

const MOST_BINS: usize = 16;
const BIN_BYTES: usize = 48;
const COUNT: usize = 32;
const COST_FROM_HERE: usize = 36;
const AXIS_BYTES: usize = MOST_BINS * BIN_BYTES;
/** The bins take so much of the thread's stack. */
export const BINS_BYTES: usize = 3 * AXIS_BYTES;
/** With so many triangles on each side, a tree's size has the bound that tracing/trees/tree-builder.ts allows for. */
const LEAST_SIDE: u32 = 2;
/** Adding it leaves a small number's nearest integer in the lowest bits. */
const ROUNDER: f32 = 12582912;
/** A long range is judged by about so many of its references. */
const SAMPLE: usize = 128;

let bestAxis: usize = 0;
let bestBin: u32 = 0;

export function countOf(range: usize): u32 {
  return load<u32>(range, TRIANGLE_COUNT);
}

export function sizeOf(reference: usize): u32 {
  return load<u8>(reference, SIZE);
}

export function halfArea(low: v128, high: v128): f32 {
  const sides = f32x4.sub(high, low);
  const faces = f32x4.mul(sides, i32x4.shuffle(sides, sides, 1, 2, 0, 3));
  return f32x4.extract_lane(faces, 0) + f32x4.extract_lane(faces, 1) + f32x4.extract_lane(faces, 2);
}

export function setRange(range: usize, first: usize, end: usize): void {
  let low = f32x4.splat(Infinity),
    high = f32x4.splat(-Infinity);
  let count: u32 = 0;
  for (let reference = first; reference < end; reference += REFERENCE_BYTES) {
    count += sizeOf(reference);
    low = f32x4.pmin(low, v128.load(reference));
    high = f32x4.pmax(high, v128.load(reference, 16));
  }
  v128.store(range, low);
  v128.store(range, high, 16);
  store<u32>(range, <u32>first, FIRST);
  store<u32>(range, <u32>end, END);
  store<u32>(range, count, TRIANGLE_COUNT);
}

/** Leaves one side in `range`, and puts the other in `other`. Without `byArea`, or if that finds no way, it halves the list. */
export function split(range: usize, other: usize, byArea: bool): void {
  const first = <usize>load<u32>(range, FIRST),
    end = <usize>load<u32>(range, END);
  const middle = byArea ? splitByArea(first, end) : 0;
  const isSound = middle != 0 && hasEnough(first, middle) && hasEnough(middle, end);
  const half = first + (((end - first) / 2) & ~(REFERENCE_BYTES - 1));
  const boundary = isSound ? middle : hasEnough(first, half) ? half : half + REFERENCE_BYTES;
  setRange(range, first, boundary);
  setRange(other, boundary, end);
  store<u32>(other, load<u32>(range, MESH), MESH);
}

/** Coordinates that are not numbers fall in one bin and on either side, which may leave the other too few. */
function hasEnough(first: usize, end: usize): bool {
  return first < end && (end - first > REFERENCE_BYTES || sizeOf(first) >= LEAST_SIDE);
}

function twiceCentre(reference: usize): v128 {
  return f32x4.add(v128.load(reference), v128.load(reference, 16));
}

function binsOf(reference: usize, start: v128, scale: v128): v128 {
  return f32x4.add(f32x4.mul(f32x4.sub(twiceCentre(reference), start), scale), f32x4.splat(ROUNDER));
}

/** Gives the first reference of the second side, or 0. */
function splitByArea(first: usize, end: usize): usize {
  const count = (end - first) / REFERENCE_BYTES;
  const bins = min<usize>(MOST_BINS, 4 + count / 8);
  const stride = ((count / SAMPLE) | 1) * REFERENCE_BYTES;
  let least = f32x4.splat(Infinity),
    most = f32x4.splat(-Infinity);
  for (let reference = first; reference < end; reference += stride) {
    least = f32x4.pmin(least, twiceCentre(reference));
    most = f32x4.pmax(most, twiceCentre(reference));
  }
  const scale = f32x4.div(f32x4.splat(<f32>bins - 1), f32x4.pmax(f32x4.sub(most, least), f32x4.splat(1e-30)));

  for (let bin = stack; bin < stack + bins * BIN_BYTES; bin += BIN_BYTES)
    for (let axis: usize = 0; axis < BINS_BYTES; axis += AXIS_BYTES) {
      v128.store(bin + axis, f32x4.splat(Infinity));
      v128.store(bin + axis, f32x4.splat(-Infinity), 16);
      store<u32>(bin + axis, 0, COUNT);
    }
  for (let reference = first; reference < end; reference += stride) {
    const numbers = v128.and(inline.always(binsOf(reference, least, scale)), i32x4.splat(<i32>MOST_BINS - 1));
    const own = i32x4.mul(numbers, i32x4.splat(<i32>BIN_BYTES));
    inline.always(addToBin(stack + <usize>i32x4.extract_lane(own, 0), reference));
    inline.always(addToBin(stack + AXIS_BYTES + <usize>i32x4.extract_lane(own, 1), reference));
    inline.always(addToBin(stack + 2 * AXIS_BYTES + <usize>i32x4.extract_lane(own, 2), reference));
  }
  if (!chooseBoundary(bins)) return 0;

  const lane = 1 << (<i32>bestAxis);
  const limit = f32x4.splat(ROUNDER + <f32>bestBin);
  let middle = first;
  for (let reference = first; reference < end; reference += REFERENCE_BYTES) {
    const below = i32x4.bitmask(f32x4.le(inline.always(binsOf(reference, least, scale)), limit)) & lane;
    const low = v128.load(reference),
      high = v128.load(reference, 16);
    v128.store(reference, v128.load(middle));
    v128.store(reference, v128.load(middle, 16), 16);
    v128.store(middle, low);
    v128.store(middle, high, 16);
    middle += REFERENCE_BYTES * <usize>(below != 0);
  }
  return middle;
}

function addToBin(bin: usize, reference: usize): void {
  v128.store(bin, f32x4.pmin(v128.load(bin), v128.load(reference)));
  v128.store(bin, f32x4.pmax(v128.load(bin, 16), v128.load(reference, 16)), 16);
  store<u32>(bin, load<u32>(bin, COUNT) + sizeOf(reference), COUNT);
}

/** A packet costs the same however full it is. Floats that are not negative compare as their bits do. */
function costOf(low: v128, high: v128, count: u32): f32 {
  const cost = inline.always(halfArea(low, high)) * <f32>(<i32>((count + 3) >> 2));
  return reinterpret<f32>(select<u32>(reinterpret<u32>(cost), 0x7f800000, count >= LEAST_SIDE));
}

/** Sets the axis, and the last bin of the first side. */
function chooseBoundary(bins: usize): bool {
  let best = (<u64>0x7f800000) << 32;
  const none = best;
  for (let axis: usize = 0; axis < 3; axis++) {
    const firstBin = stack + axis * AXIS_BYTES;
    let low = f32x4.splat(Infinity),
      high = f32x4.splat(-Infinity);
    let count: u32 = 0;
    for (let bin = firstBin + (bins - 1) * BIN_BYTES; bin > firstBin; bin -= BIN_BYTES) {
      low = f32x4.pmin(low, v128.load(bin));
      high = f32x4.pmax(high, v128.load(bin, 16));
      count += load<u32>(bin, COUNT);
      store<f32>(bin, inline.always(costOf(low, high, count)), COST_FROM_HERE);
    }
    low = f32x4.splat(Infinity);
    high = f32x4.splat(-Infinity);
    count = 0;
    for (let number: usize = 0; number + 1 < bins; number++) {
      const bin = firstBin + number * BIN_BYTES;
      low = f32x4.pmin(low, v128.load(bin));
      high = f32x4.pmax(high, v128.load(bin, 16));
      count += load<u32>(bin, COUNT);
      const cost = inline.always(costOf(low, high, count)) + load<f32>(bin, BIN_BYTES + COST_FROM_HERE);
      best = min<u64>(best, ((<u64>reinterpret<u32>(cost)) << 32) | (<u64>(4 * number + axis)));
    }
  }
  bestAxis = (<usize>best) & 3;
  bestBin = (<u32>best) >> 2;
  return best < none;
}
