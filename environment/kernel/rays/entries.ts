// Rays that start close together all pass through the nodes around their origins. Those are opened once for a batch, and
// their other children are gathered into new nodes, by the octants of direction in which a ray can reach them. A ray
// then starts from those of its octant, as after the search for entry points of Reshetov, Soupikov and Hurley (2005).
//   entryMemory: for each octant, how many children it has | the nodes to open | for each octant, its nodes
// On each axis, such a node has first the side that its rays meet first.

import { pushChildren } from './lanes';
import { CHILDREN, NODE_BYTES } from './layout';
import { FAR_MARGIN, NEAREST, octantOf, ORIGIN, SCALE } from './ray';
import { entryMemory, rayInBatch } from './scratch';
import { halfArea } from './split';

/** Each leaves three children more, so an octant gets at most 16 nodes. */
const MOST_OPENED: usize = 21;
/** Of a node that is opened, against that of the box around the origins. Few rays would meet a smaller one. */
const LEAST_AREA: f32 = 2;
const QUEUE: usize = 32;
const NODES: usize = 128;
const OCTANT_BYTES: usize = 16 * NODE_BYTES;

/** Of the first `count` rays, but for those without reach. */
export function findEntries(count: usize, root: usize): void {
  let low = f32x4.splat(Infinity),
    high = f32x4.splat(-Infinity);
  let octants: u32 = 0;
  for (let i: usize = 0; i < count; i++) {
    const ray = rayInBatch(i);
    if (!(load<f32>(ray, NEAREST) > 0)) continue;
    low = f32x4.pmin(low, v128.load(ray, ORIGIN));
    high = f32x4.pmax(high, v128.load(ray, ORIGIN));
    octants |= 1 << inline.always(octantOf(ray));
  }
  v128.store(entryMemory, i32x4.splat(0));
  v128.store(entryMemory, i32x4.splat(0), 16);
  const queue = entryMemory + QUEUE;
  store<u32>(queue, <u32>root);
  for (let next = queue, end = queue + 4; next < end; next += 4) {
    const node = <usize>load<u32>(next);
    const ahead = lanesAhead(node, low, high);
    let left = 15;
    for (let lanes = lanesToOpen(node, ahead, halfArea(low, high)); lanes != 0; lanes &= lanes - 1) {
      if (end == queue + 4 * MOST_OPENED) break;
      store<u32>(end, load<u32>(node + 4 * <usize>ctz(lanes), CHILDREN));
      end += 4;
      left ^= lanes & -lanes;
    }
    for (let own = octants; own != 0; own &= own - 1)
      inline.always(addChildren(ctz(own), node, left & inline.always(lanesIn(ctz(own), ahead))));
  }
  for (; octants != 0; octants &= octants - 1) emptyLastLanes(ctz(octants));
}

/** Stacks, above `top`, those children of its octant whose boxes the ray meets, the nearest last. Gives the new top. */
export function pushEntries(ray: usize, top: usize): usize {
  const octant = inline.always(octantOf(ray));
  const first = inline.always(laneAt(octant, 0)),
    end = inline.always(laneAt(octant, (load<u32>(entryMemory + 4 * octant) + 3) & ~3));
  const x = v128.load32_splat(ray, ORIGIN),
    y = v128.load32_splat(ray, ORIGIN + 4),
    z = v128.load32_splat(ray, ORIGIN + 8);
  const scaleX = v128.load32_splat(ray, SCALE),
    scaleY = v128.load32_splat(ray, SCALE + 4),
    scaleZ = v128.load32_splat(ray, SCALE + 8);
  const reach = v128.load32_splat(ray, NEAREST);
  for (let node = first; node < end; node += NODE_BYTES) {
    const enter = i32x4.max_s(
      i32x4.max_s(distances(node, x, scaleX), distances(node + 32, y, scaleY)),
      i32x4.max_s(distances(node + 64, z, scaleZ), i32x4.splat(0)),
    );
    const leave = f32x4.pmin(
      f32x4.pmin(distances(node + 16, x, scaleX), distances(node + 48, y, scaleY)),
      f32x4.pmin(distances(node + 80, z, scaleZ), reach),
    );
    const met = i32x4.bitmask(f32x4.le(enter, f32x4.mul(leave, f32x4.splat(FAR_MARGIN))));
    top = inline.always(pushChildren(top, node, met));
  }
  return top;
}

function distances(sides: usize, origin: v128, scale: v128): v128 {
  return f32x4.mul(f32x4.sub(v128.load(sides), origin), scale);
}

/** Four bits for each of +x, -x, +y, -y, +z and -z: the lanes whose boxes reach that way from some origin. */
function lanesAhead(node: usize, low: v128, high: v128): i32 {
  const x = inline.always(reachOn(node, f32x4.extract_lane(low, 0), f32x4.extract_lane(high, 0))),
    y = inline.always(reachOn(node + 32, f32x4.extract_lane(low, 1), f32x4.extract_lane(high, 1))),
    z = inline.always(reachOn(node + 64, f32x4.extract_lane(low, 2), f32x4.extract_lane(high, 2)));
  return x | (y << 8) | (z << 16);
}

function reachOn(sides: usize, low: f32, high: f32): i32 {
  const up = i32x4.bitmask(f32x4.ge(v128.load(sides, 16), f32x4.splat(low))),
    down = i32x4.bitmask(f32x4.le(v128.load(sides), f32x4.splat(high)));
  return up | (down << 4);
}

function lanesIn(octant: u32, ahead: i32): i32 {
  return (
    (ahead >> (4 * (octant & 1))) & (ahead >> (8 + 2 * (octant & 2))) & (ahead >> (16 + (octant & 4))) & 15
  );
}

/** The large nodes that touch the box around the origins. */
function lanesToOpen(node: usize, ahead: i32, area: f32): i32 {
  const x = f32x4.sub(v128.load(node, 16), v128.load(node)),
    y = f32x4.sub(v128.load(node, 48), v128.load(node, 32)),
    z = f32x4.sub(v128.load(node, 80), v128.load(node, 64));
  const areas = f32x4.add(f32x4.mul(x, f32x4.add(y, z)), f32x4.mul(y, z));
  const isPacket = i32x4.shl(v128.load(node, CHILDREN), 31);
  const large = i32x4.bitmask(v128.andnot(f32x4.gt(areas, f32x4.splat(LEAST_AREA * area)), isPacket));
  return large & lanesIn(0, ahead) & lanesIn(7, ahead);
}

function laneAt(octant: u32, child: u32): usize {
  return entryMemory + NODES + OCTANT_BYTES * octant + NODE_BYTES * (child >> 2) + 4 * (child & 3);
}

function addChildren(octant: u32, node: usize, lanes: i32): void {
  let count = load<u32>(entryMemory + 4 * octant);
  for (; lanes != 0; lanes &= lanes - 1) {
    const from = node + 4 * <usize>ctz(lanes),
      to = inline.always(laneAt(octant, count++));
    inline.always(copySides(from, to, 16 * (octant & 1)));
    inline.always(copySides(from + 32, to + 32, 8 * (octant & 2)));
    inline.always(copySides(from + 64, to + 64, 4 * (octant & 4)));
    store<u32>(to, load<u32>(from, CHILDREN), CHILDREN);
  }
  store<u32>(entryMemory + 4 * octant, count);
}

function copySides(from: usize, to: usize, near: usize): void {
  store<u32>(to, load<u32>(from + near));
  store<u32>(to, load<u32>(from + (near ^ 16)), 16);
}

/** A ray would leave such a box before it starts. */
function emptyLastLanes(octant: u32): void {
  const far: f32 = (octant & 1) == 0 ? -Infinity : Infinity;
  for (let child = load<u32>(entryMemory + 4 * octant); (child & 3) != 0; child++)
    store<f32>(laneAt(octant, child), far, 16);
}
