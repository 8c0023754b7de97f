// Builds trees. split.ts gives the layout of ranges and references.
//   mesh, 48 bytes: its offset x y z | - | vertices | triangles | surfaceOf | areaUpTo | references | the first triangle | their end
// `areaUpTo` gets, for each triangle, the area of its surface up to and with it.

import { CHILDREN, NODE_BYTES, PACKET_BYTES, PADDING, SURFACES, TRIANGLES, VERTEX } from './layout';
import { stack } from './scratch';
import { BINS_BYTES, countOf, END, FIRST, halfArea, MESH, NUMBER, NUMBER_MARK } from './split';
import { RANGE_BYTES, REFERENCE_BYTES, setRange, sizeOf, split } from './split';

const MESH_BYTES: usize = 48;
const VERTICES: usize = 16;
const CORNERS: usize = 20;
const SURFACE_OF: usize = 24;
const AREA_UP_TO: usize = 28;
const REFERENCES: usize = 32;
const FIRST_TRIANGLE: usize = 36;
const END_TRIANGLE: usize = 40;
/** Below this depth lists are halved, so that a ray's stack has a bound. */
const DEEPEST_BY_AREA: usize = 16;
/** Of the box around two triangles that share a reference, against their own two. */
const MOST_JOINT_AREA: f32 = 1.25;

let mesh: usize = 0;
/** Where the next node or packet goes. */
let free: usize = 0;

/** In its mesh's own coordinates. */
function cornerOf(triangle: usize, corner: usize): v128 {
  const vertex = load<u32>(<usize>load<u32>(mesh, CORNERS) + 12 * triangle + 4 * corner);
  const at = <usize>load<u32>(mesh, VERTICES) + 12 * <usize>vertex;
  return v128.load32_lane(at, v128.load64_zero(at), 2, 8);
}

function areaOf(u: v128, v: v128): f64 {
  const ux: f64 = f32x4.extract_lane(u, 0),
    uy: f64 = f32x4.extract_lane(u, 1),
    uz: f64 = f32x4.extract_lane(u, 2);
  const vx: f64 = f32x4.extract_lane(v, 0),
    vy: f64 = f32x4.extract_lane(v, 1),
    vz: f64 = f32x4.extract_lane(v, 2);
  const x = uy * vz - uz * vy,
    y = uz * vx - ux * vz,
    z = ux * vy - uy * vx;
  return sqrt<f64>(x * x + y * y + z * z) / 2;
}

/** Gives each mesh its references and its areas, and a range of all its triangles. */
export function listTriangles(from: u32, to: u32, meshes: usize, ranges: usize): void {
  for (let i: usize = from; i < <usize>to; i++) {
    mesh = meshes + MESH_BYTES * i;
    const references = <usize>load<u32>(mesh, REFERENCES),
      first = <usize>load<u32>(mesh, FIRST_TRIANGLE);
    let end = references;
    let area: f64 = first > 0 ? load<f32>(<usize>load<u32>(mesh, AREA_UP_TO) + 4 * first - 4) : 0;
    for (let triangle = first; triangle < <usize>load<u32>(mesh, END_TRIANGLE); triangle++) {
      const surface = <usize>load<u32>(mesh, SURFACE_OF) + 4 * triangle;
      const goesOn = triangle > 0 && load<u32>(surface) == load<u32>(surface - 4);
      area = (goesOn ? area : 0) + listTriangle(triangle, end);
      store<f32>(<usize>load<u32>(mesh, AREA_UP_TO) + 4 * triangle, <f32>area);
      if (!(goesOn && end > references && joinsLast(end))) end += REFERENCE_BYTES;
    }
    setRange(ranges + RANGE_BYTES * i, references, end);
    store<u32>(ranges + RANGE_BYTES * i, <u32>mesh, MESH);
  }
}

/** Gives its area. */
function listTriangle(triangle: usize, reference: usize): f64 {
  const a = inline.always(cornerOf(triangle, 0)),
    b = inline.always(cornerOf(triangle, 1)),
    c = inline.always(cornerOf(triangle, 2));
  const low = f32x4.add(f32x4.pmin(a, f32x4.pmin(b, c)), v128.load(mesh)),
    high = f32x4.add(f32x4.pmax(a, f32x4.pmax(b, c)), v128.load(mesh));
  v128.store(reference, i32x4.replace_lane(low, 3, (<u32>triangle) | NUMBER_MARK));
  v128.store(reference, i32x4.replace_lane(high, 3, 1 | NUMBER_MARK), 16);
  return inline.always(areaOf(f32x4.sub(b, a), f32x4.sub(c, a)));
}

/** The halves of a quadrilateral would end in one packet anyway, and as one reference they are half the work. */
function joinsLast(reference: usize): bool {
  const last = reference - REFERENCE_BYTES;
  if (sizeOf(last) > 1) return false;
  const low = f32x4.pmin(v128.load(last), v128.load(reference)),
    high = f32x4.pmax(v128.load(last, 16), v128.load(reference, 16));
  const apart =
    inline.always(halfArea(v128.load(last), v128.load(last, 16))) +
    inline.always(halfArea(v128.load(reference), v128.load(reference, 16)));
  if (!(inline.always(halfArea(low, high)) <= MOST_JOINT_AREA * apart)) return false;
  v128.store(last, i32x4.replace_lane(low, 3, load<u32>(last, NUMBER)));
  v128.store(last, i32x4.replace_lane(high, 3, 2 | NUMBER_MARK), 16);
  return true;
}

/** `pairs` has, for each range to be split, its address and that of the range for its second side. */
export function splitRanges(from: u32, to: u32, pairs: usize, byArea: bool): void {
  for (let i: usize = from; i < <usize>to; i++)
    split(load<u32>(pairs + 8 * i), load<u32>(pairs + 8 * i, 4), byArea);
}

/** `orders` has, for each tree, its range and the address of its root. That is replaced by the address of its end. */
export function buildTrees(from: u32, to: u32, orders: usize): void {
  for (let i: usize = from; i < <usize>to; i++) {
    const range = <usize>load<u32>(orders + 8 * i);
    mesh = load<u32>(range, MESH);
    free = load<u32>(orders + 8 * i, 4);
    addNode(range, 0);
    store<u32>(orders + 8 * i, <u32>free, 4);
  }
}

/** Splits the largest box again and again until there are four. */
function addNode(whole: usize, depth: usize): usize {
  const node = free;
  free += NODE_BYTES;
  const children = stack + BINS_BYTES + 4 * RANGE_BYTES * depth;
  for (let at: usize = 0; at < RANGE_BYTES; at += 16) v128.store(children + at, v128.load(whole + at));
  let end = children + RANGE_BYTES;
  for (; end < children + 4 * RANGE_BYTES; end += RANGE_BYTES) {
    const largest = largestAmong(children, end, depth < DEEPEST_BY_AREA);
    if (largest == 0) break;
    split(largest, end, depth < DEEPEST_BY_AREA);
  }
  for (let lane: usize = 0; lane < 4; lane++) {
    const child = children + RANGE_BYTES * lane;
    if (child >= end) setBox(node + 4 * lane, f32x4.splat(Infinity), f32x4.splat(-Infinity));
    else setPaddedBox(node + 4 * lane, v128.load(child), v128.load(child, 16));
    const address: usize =
      child >= end ? 0 : countOf(child) > 4 ? addNode(child, depth + 1) : addPacket(child) + 1;
    store<u32>(node + 4 * lane, <u32>address, CHILDREN);
  }
  return node;
}

/** Of the ranges that do not fit a packet; or 0. */
function largestAmong(first: usize, end: usize, byArea: bool): usize {
  let largest: usize = 0;
  let most: u32 = 0;
  for (let range = first; range < end; range += RANGE_BYTES) {
    const area = reinterpret<u32>(inline.always(halfArea(v128.load(range), v128.load(range, 16))));
    const size = select<u32>(select<u32>(area | 1, countOf(range), byArea), 0, countOf(range) > 4);
    largest = select<usize>(range, largest, size > most);
    most = max<u32>(most, size);
  }
  return largest;
}

function setPaddedBox(lane: usize, low: v128, high: v128): void {
  const sizes = f32x4.pmax(f32x4.abs(low), f32x4.abs(high));
  const size = f32x4.pmax(
    f32x4.pmax(i32x4.shuffle(sizes, sizes, 0, 0, 0, 0), i32x4.shuffle(sizes, sizes, 1, 1, 1, 1)),
    i32x4.shuffle(sizes, sizes, 2, 2, 2, 2),
  );
  const padding = f32x4.mul(size, f32x4.splat(PADDING));
  setBox(lane, f32x4.sub(low, padding), f32x4.add(high, padding));
}

function setBox(lane: usize, low: v128, high: v128): void {
  inline.always(setPoint(lane, low, 32));
  inline.always(setPoint(lane + 16, high, 32));
}

function setPoint(lane: usize, point: v128, stride: usize): void {
  store<f32>(lane, f32x4.extract_lane(point, 0));
  store<f32>(lane + stride, f32x4.extract_lane(point, 1));
  store<f32>(lane + 2 * stride, f32x4.extract_lane(point, 2));
}

function addPacket(range: usize): usize {
  const packet = free;
  free += PACKET_BYTES;
  for (let at: usize = 0; at < PACKET_BYTES; at += 16) v128.store(packet + at, i32x4.splat(0));
  v128.store(packet, i32x4.splat(-1), TRIANGLES);
  const offset = v128.load(mesh);
  let lane = packet;
  for (let at = <usize>load<u32>(range, FIRST); at < <usize>load<u32>(range, END); at += REFERENCE_BYTES) {
    const first = <usize>(load<u32>(at, NUMBER) ^ NUMBER_MARK);
    for (let triangle = first; triangle < first + sizeOf(at); triangle++, lane += 4) {
      inline.always(setPoint(lane, f32x4.add(cornerOf(triangle, 0), offset), 16));
      inline.always(setPoint(lane + VERTEX, f32x4.add(cornerOf(triangle, 1), offset), 16));
      inline.always(setPoint(lane + 2 * VERTEX, f32x4.add(cornerOf(triangle, 2), offset), 16));
      store<u32>(lane, <u32>triangle, TRIANGLES);
      store<u32>(lane, load<u32>(<usize>load<u32>(mesh, SURFACE_OF) + 4 * triangle), SURFACES);
    }
  }
  return packet;
}
