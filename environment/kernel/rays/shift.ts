import { CHILDREN, PADDING, SURFACES, TRIANGLES } from './layout';

/**
 * Mends a tree that has been moved by `bytes`, and adds to the numbers of its triangles and surfaces.
 * If it `listsLanes`, the entry of `laneOf` at each triangle's new number gets the address of its lane.
 */
export function shiftTree(
  node: usize,
  bytes: i32,
  triangles: i32,
  surfaces: i32,
  laneOf: usize,
  listsLanes: bool,
): void {
  for (let lane = node; lane < node + 16 && load<u32>(lane, CHILDREN) != 0; lane += 4) {
    const child = <usize>(load<u32>(lane, CHILDREN) + <u32>bytes);
    store<u32>(lane, <u32>child, CHILDREN);
    if ((child & 1) == 0) shiftTree(child, bytes, triangles, surfaces, laneOf, listsLanes);
    else renumber(child - 1, triangles, surfaces, laneOf, listsLanes);
  }
}

function renumber(packet: usize, triangles: i32, surfaces: i32, laneOf: usize, listsLanes: bool): void {
  for (let lane = packet; lane < packet + 16 && load<i32>(lane, TRIANGLES) >= 0; lane += 4) {
    const triangle = load<i32>(lane, TRIANGLES) + triangles;
    store<i32>(lane, triangle, TRIANGLES);
    store<i32>(lane, load<i32>(lane, SURFACES) + surfaces, SURFACES);
    if (listsLanes) store<u32>(laneOf + 4 * <usize>triangle, <u32>lane);
  }
}

function addTo(field: usize, amount: f32): void {
  v128.store(field, f32x4.add(v128.load(field), f32x4.splat(amount)));
}

/** Moves a tree's boxes and triangles in space. */
export function translateTree(child: usize, x: f32, y: f32, z: f32): void {
  if (child & 1) {
    for (let vertex = child - 1; vertex < child - 1 + TRIANGLES; vertex += 48) {
      addTo(vertex, x);
      addTo(vertex + 16, y);
      addTo(vertex + 32, z);
    }
    return;
  }
  const margin = PADDING * max<f32>(abs<f32>(x), max<f32>(abs<f32>(y), abs<f32>(z)));
  for (let axis: usize = 0; axis < 3; axis++) {
    const amount = axis == 0 ? x : axis == 1 ? y : z;
    addTo(child + 32 * axis, amount - margin);
    addTo(child + 32 * axis + 16, amount + margin);
  }
  for (let lane = child; lane < child + 16 && load<u32>(lane, CHILDREN) != 0; lane += 4)
    translateTree(load<u32>(lane, CHILDREN), x, y, z);
}
