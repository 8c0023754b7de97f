// The spheres as one source sees them. Its rays are parallel, so finding what is in a ray's way is a search in a
// plane. Spheres are sorted by the cells of that plane, and those of a run of cells in one row are a range of places.
//   axes, 72 bytes:   u, v, and the direction toward the source
//   place, 112 bytes: the sphere, facing the source | u, v, height | the sphere's number
// The search reads columns of 32 bits, four places at a time, and so may list a sphere that it only just misses.

import { face, grid, RADIUS, setDirection, SPHERE_BYTES, sphereCount, spheres } from './voxel-walk';

export const PLACE_BYTES: usize = 112;
export const U: usize = 80;
export const V: usize = 88;
export const HEIGHT: usize = 96;
export const NUMBER: usize = 104;

/** For each set of four lanes, the offsets of their places, packed to the front. */
// prettier-ignore
const PACKED = memory.data<i32>([
  0, 0, 0, 0,   0, 0, 0, 0,   112, 0, 0, 0,   0, 112, 0, 0,
  224, 0, 0, 0,   0, 224, 0, 0,   112, 224, 0, 0,   0, 112, 224, 0,
  336, 0, 0, 0,   0, 336, 0, 0,   112, 336, 0, 0,   0, 112, 336, 0,
  224, 336, 0, 0,   0, 224, 336, 0,   112, 224, 336, 0,   0, 112, 224, 336,
], 16);
/** More than 32 bits can lose of a coordinate, as a share of the scene's size. */
const ROUNDING: f64 = 1e-6;

export let places: usize = 0;
let columnBytes: usize = 0;
/** u, v, height and radius, one column after the other, from the grid's corner. */
let columns: usize = 0;
let firstPlaces: usize = 0;
let lowU: f64, lowV: f64, lowHeight: f64, slack: f64;
let cellsPerU: f64, cellsPerV: f64, cellsAcross: i32, rowCount: i32;

function along(sphere: usize, axis: usize): f64 {
  return (
    load<f64>(sphere) * load<f64>(axis) +
    load<f64>(sphere, 8) * load<f64>(axis, 8) +
    load<f64>(sphere, 16) * load<f64>(axis, 16)
  );
}

function cellIn(coordinate: f64, count: i32): i32 {
  return max(0, min(count - 1, <i32>coordinate));
}

function cellOf(u: f64, v: f64): usize {
  return cellIn((v - lowV) * cellsPerV, rowCount) * cellsAcross + cellIn((u - lowU) * cellsPerU, cellsAcross);
}

/** Lays the view out from `room` on, and gives its end. `reach` is how far a typical search goes. */
export function look(axes: usize, reach: f64, room: usize): usize {
  setDirection(load<f64>(axes, 48), load<f64>(axes, 56), load<f64>(axes, 64));
  fitCells(axes, reach);
  places = room;
  columns = places + PLACE_BYTES * sphereCount;
  columnBytes = 4 * (sphereCount + 4);
  firstPlaces = columns + 4 * columnBytes;
  const end = firstPlaces + 4 * (cellsAcross * rowCount + 2);
  sortIntoCells(axes, end);
  return end;
}

function fitCells(axes: usize, reach: f64): void {
  let low = f64x2(Infinity, Infinity);
  let high = f64x2(-Infinity, -Infinity);
  let highest: f64 = 0;
  lowHeight = along(grid, axes + 48);
  for (let i = 0, sphere = spheres; i < sphereCount; i++, sphere += SPHERE_BYTES) {
    const point = f64x2(along(sphere, axes), along(sphere, axes + 24));
    low = f64x2.pmin(low, point);
    high = f64x2.pmax(high, point);
    highest = max(highest, abs(along(sphere, axes + 48) - lowHeight));
  }
  lowU = f64x2.extract_lane(low, 0);
  lowV = f64x2.extract_lane(low, 1);
  const width = f64x2.extract_lane(high, 0) - lowU;
  const depth = f64x2.extract_lane(high, 1) - lowV;
  const most = 2 * sqrt(<f64>sphereCount);
  slack = ROUNDING * (width + depth + highest);
  // Narrow cells cost nothing, since a search reads a row in one go.
  cellsPerU = 1 / max(reach / 6, width / most);
  cellsPerV = 1 / max(reach, depth / most);
  cellsAcross = <i32>(width * cellsPerU) + 1;
  rowCount = <i32>(depth * cellsPerV) + 1;
}

function sortIntoCells(axes: usize, end: usize): void {
  memory.fill(firstPlaces, 0, end - firstPlaces);
  for (let i = 0, sphere = spheres; i < sphereCount; i++, sphere += SPHERE_BYTES) {
    const tally = firstPlaces + 4 * (cellOf(along(sphere, axes), along(sphere, axes + 24)) + 2);
    store<usize>(tally, load<usize>(tally) + 1);
  }
  for (let at = firstPlaces + 8; at < end; at += 4) store<usize>(at, load<usize>(at) + load<usize>(at - 4));
  for (let i = 0, sphere = spheres; i < sphereCount; i++, sphere += SPHERE_BYTES) {
    const u = along(sphere, axes);
    const v = along(sphere, axes + 24);
    const height = along(sphere, axes + 48);
    const next = firstPlaces + 4 * (cellOf(u, v) + 1);
    const index = load<usize>(next);
    store<usize>(next, index + 1);
    const place = places + PLACE_BYTES * index;
    face(sphere, place);
    store<f64>(place, u, U);
    store<f64>(place, v, V);
    store<f64>(place, height, HEIGHT);
    store<i32>(place, i, NUMBER);
    const entry = columns + 4 * index;
    store<f32>(entry, <f32>(u - lowU));
    store<f32>(entry + columnBytes, <f32>(v - lowV));
    store<f32>(entry + 2 * columnBytes, <f32>(height - lowHeight));
    store<f32>(entry + 3 * columnBytes, <f32>(load<f64>(sphere, RADIUS) * (1 + ROUNDING) + slack));
  }
}

/** Lists the places whose spheres overlap the beam from `place` and are not wholly behind it. Gives the list's end. */
export function listNear(place: usize, beamRadius: f64, largestRadius: f64, list: usize): usize {
  const u = load<f64>(place, U) - lowU;
  const v = load<f64>(place, V) - lowV;
  const reach = largestRadius + beamRadius;
  const ownU = f32x4.splat(<f32>u);
  const ownV = f32x4.splat(<f32>v);
  const ownHeight = f32x4.splat(<f32>(load<f64>(place, HEIGHT) - lowHeight));
  const beam = f32x4.splat(<f32>(beamRadius * (1 + ROUNDING)));
  const left = cellIn((u - reach) * cellsPerU, cellsAcross);
  const right = cellIn((u + reach) * cellsPerU, cellsAcross) + 1;
  const lastRow = cellIn((v + reach) * cellsPerV, rowCount);
  const us = columns,
    vs = us + columnBytes,
    heights = vs + columnBytes,
    radii = heights + columnBytes;
  for (let row = cellIn((v - reach) * cellsPerV, rowCount); row <= lastRow; row++) {
    const cells = firstPlaces + 4 * row * cellsAcross;
    const end = load<usize>(cells + 4 * right);
    for (let index = load<usize>(cells + 4 * left); index < end; index += 4) {
      const at = index << 2;
      const wide = f32x4.add(v128.load(radii + at), beam);
      const du = f32x4.sub(v128.load(us + at), ownU);
      const dv = f32x4.sub(v128.load(vs + at), ownV);
      const overlaps = f32x4.lt(f32x4.add(f32x4.mul(du, du), f32x4.mul(dv, dv)), f32x4.mul(wide, wide));
      const isAhead = f32x4.gt(f32x4.add(v128.load(heights + at), wide), ownHeight);
      const inRow = (1 << min(4, <i32>(end - index))) - 1;
      const lanes = i32x4.bitmask(v128.and(overlaps, isAhead)) & inRow;
      v128.store(
        list,
        i32x4.add(v128.load(PACKED + 16 * lanes), i32x4.splat(<i32>(places + PLACE_BYTES * index))),
      );
      list += 4 * popcnt(lanes);
    }
  }
  return list;
}
