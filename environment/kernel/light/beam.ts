// A sun's photons are parallel, and each starts near the last. So the scene's tree is walked once for a cell of
// starting points, and the few packets in that beam are put in a small tree, which the cell's photons walk instead.
//   entry, 32 bytes: minX maxX minY maxY minZ maxZ | child | the distance at which the beam enters
// `beamMemory` has the entries, and then the small tree's nodes.

import { directionX, directionY, directionZ } from './sampling';
import { pointX, pointY, pointZ } from './scene';
import { maxX, maxY, maxZ, minX, minY, minZ, root } from '../rays/extent';
import { CHILDREN, NODE_BYTES } from '../rays/layout';
import { FAR_MARGIN, inverse } from '../rays/ray';
import { beamMemory, stack } from '../rays/scratch';

const ENTRY_BYTES: usize = 32;
const CHILD: usize = 24;
const DISTANCE: usize = 28;
const MOST_ENTRIES: usize = 64;
/** A cell has from so many photons to four times as many. */
const LEAST_PHOTONS: f32 = 24;

let low = f32x4.splat(0);
let high = f32x4.splat(0);
let tree: usize = 0;

/** At the start of a chunk, so that what a thread did before cannot matter. */
export function forgetBeam(): void {
  tree = 0;
}

/** The tree for a photon that is about to leave a face of the scene's box, which so many parallel photons leave. */
export function beamTree(photons: f32): usize {
  const point = f32x4(pointX, pointY, pointZ, 0);
  if (tree != 0 && i32x4.all_true(v128.and(f32x4.le(low, point), f32x4.le(point, high)))) return tree;

  // The cells are those of the Z-order curve, along which the photons are launched.
  let cellsAcross: f32 = 1;
  while (LEAST_PHOTONS * 4 * cellsAcross * cellsAcross <= photons) cellsAcross *= 2;
  const least = f32x4(minX, minY, minZ, 0);
  const most = f32x4(maxX, maxY, maxZ, 1);
  const side = f32x4.div(f32x4.sub(most, least), f32x4.splat(cellsAcross));
  const corner = f32x4.add(least, f32x4.mul(side, f32x4.floor(f32x4.div(f32x4.sub(point, least), side))));
  const isFlat = v128.or(f32x4.eq(point, least), f32x4.eq(point, most));
  low = v128.bitselect(point, f32x4.pmin(point, corner), isFlat);
  high = v128.bitselect(point, f32x4.pmax(point, f32x4.add(corner, side)), isFlat);

  const count = listPackets();
  return (tree = count > MOST_ENTRIES ? root : joinEntries(count));
}

/** Along one axis, the least distance from a cell to four boxes' sides. With its ends swapped, the greatest. */
function distanceTo(sides: usize, start: f32, end: f32, scale: f32): v128 {
  return f32x4.mul(f32x4.sub(v128.load(sides), f32x4.splat(scale > 0 ? end : start)), f32x4.splat(scale));
}

/** Lists the packets that a ray of the cell may meet, nearest first. It stops when they are too many. */
function listPackets(): usize {
  const sx = inverse(directionX),
    sy = inverse(directionY),
    sz = inverse(directionZ);
  const x0 = f32x4.extract_lane(low, 0),
    y0 = f32x4.extract_lane(low, 1),
    z0 = f32x4.extract_lane(low, 2);
  const x1 = f32x4.extract_lane(high, 0),
    y1 = f32x4.extract_lane(high, 1),
    z1 = f32x4.extract_lane(high, 2);
  const nearX: usize = sx > 0 ? 0 : 16,
    nearY: usize = sy > 0 ? 32 : 48,
    nearZ: usize = sz > 0 ? 64 : 80;

  const distances = stack;
  const bottom = stack + 16;
  let count: usize = 0;
  store<u32>(bottom, <u32>root);
  for (let top = bottom + 4; top > bottom;) {
    const node = <usize>load<u32>((top -= 4));
    const enter = f32x4.pmax(
      f32x4.pmax(distanceTo(node + nearX, x0, x1, sx), distanceTo(node + nearY, y0, y1, sy)),
      f32x4.pmax(distanceTo(node + nearZ, z0, z1, sz), f32x4.splat(0)),
    );
    const leave = f32x4.pmin(
      f32x4.pmin(distanceTo(node + (nearX ^ 16), x1, x0, sx), distanceTo(node + (nearY ^ 16), y1, y0, sy)),
      distanceTo(node + (nearZ ^ 16), z1, z0, sz),
    );
    v128.store(distances, enter);
    let entered = i32x4.bitmask(f32x4.le(enter, f32x4.mul(leave, f32x4.splat(FAR_MARGIN))));
    for (; entered != 0; entered &= entered - 1) {
      const lane = (<usize>ctz(entered)) << 2;
      const child = load<u32>(node + lane, CHILDREN);
      if ((child & 1) == 0) {
        store<u32>(top, child);
        top += 4;
      } else if (count == MOST_ENTRIES) return count + 1;
      else insertEntry(count++, node + lane, load<f32>(distances + lane));
    }
  }
  return count;
}

function insertEntry(count: usize, lane: usize, distance: f32): void {
  let entry = beamMemory + ENTRY_BYTES * count;
  for (; entry > beamMemory && load<f32>(entry - ENTRY_BYTES, DISTANCE) > distance; entry -= ENTRY_BYTES) {
    v128.store(entry, v128.load(entry - ENTRY_BYTES));
    v128.store(entry, v128.load(entry - ENTRY_BYTES, 16), 16);
  }
  for (let field: usize = 0; field <= CHILD; field += 4)
    store<u32>(entry + field, load<u32>(lane + 4 * field));
  store<f32>(entry, distance, DISTANCE);
}

/** Makes a node of every four entries, and an entry of every node, until one is left. */
function joinEntries(count: usize): usize {
  let node = beamMemory + ENTRY_BYTES * MOST_ENTRIES;
  while (true) {
    let joined: usize = 0;
    do {
      joinFour(4 * joined, count, node, beamMemory + ENTRY_BYTES * joined);
      node += NODE_BYTES;
    } while (++joined * 4 < count);
    if (joined == 1) return node - NODE_BYTES;
    count = joined;
  }
}

/** Lanes past the last entry get inside-out boxes. */
function joinFour(first: usize, count: usize, node: usize, parent: usize): void {
  for (let field: usize = 0; field <= CHILD; field += 4) {
    const isLeast = (field & 4) == 0;
    const none: f32 = isLeast ? Infinity : -Infinity;
    let bound = none;
    for (let lane: usize = 0; lane < 4; lane++) {
      const bits =
        first + lane < count
          ? load<u32>(beamMemory + ENTRY_BYTES * (first + lane) + field)
          : reinterpret<u32>(none);
      store<u32>(node + 4 * field + 4 * lane, bits);
      const value = reinterpret<f32>(bits);
      bound = select<f32>(value, bound, value < bound == isLeast);
    }
    store<u32>(parent + field, field == CHILD ? <u32>node : reinterpret<u32>(bound));
  }
}
