// A lone ray spends most of its time waiting, for memory and after branches that the processor has guessed wrong.
// So the rays of a batch take one step each in turn, with no branch in it, and the processor works on several at once.
// Two lists, in the thread's stack, hold the rays whose next step is at a node and those at a packet.

import { findEntries, pushEntries } from './entries';
import { LANE_BYTES, pushChildren } from './lanes';
import { CHILDREN } from './layout';
import { entering, FAR_MARGIN, hitsPacket, meetsBoxes, NEAREST, TO_DISTANCE, TOP, WAITING } from './ray';
import { BATCH_RAYS, rayInBatch, stack } from './scratch';

/** The two lowest bits of an entry in a ray's stack. FINISHED lies at the bottom. */
const NODE: u32 = 0;
const PACKET: u32 = 1;
const FINISHED: u32 = 2;

/** Follows the first `count` rays, as `traverse` follows one. A ray without reach is passed over. */
export function traceBatch(count: usize, root: usize, anyHit: bool): void {
  if (anyHit) traceToAnyHit(count, root);
  else inline.always(takeTurns(count, root, false));
}

function traceToAnyHit(count: usize, root: usize): void {
  findEntries(count, root);
  inline.always(takeTurns(count, root, true));
}

function pushRoot(ray: usize, root: usize): usize {
  store<u32>(ray, <u32>root, WAITING + 4);
  return ray + WAITING + 4;
}

function takeTurns(count: usize, root: usize, anyHit: bool): void {
  const atNodes = stack,
    atPackets = stack + 4 * (BATCH_RAYS + 1);
  let nodesEnd = atNodes,
    packetsEnd = atPackets;
  for (let i: usize = 0; i < count; i++) {
    const ray = rayInBatch(i);
    store<u32>(ray, FINISHED, WAITING);
    if (!(load<f32>(ray, NEAREST) > 0)) continue;
    const top = anyHit ? inline.always(pushEntries(ray, ray + WAITING)) : pushRoot(ray, root);
    const next = inline.always(setTop(ray, top)) & 3;
    nodesEnd = inline.always(addedIf(nodesEnd, <u32>ray, next == NODE));
    packetsEnd = inline.always(addedIf(packetsEnd, <u32>ray, next == PACKET));
  }
  while (nodesEnd > atNodes || packetsEnd > atPackets) {
    let end = nodesEnd;
    nodesEnd = atNodes;
    for (let entry = atNodes; entry < end; entry += 4) {
      const ray = load<u32>(entry);
      const next = (anyHit ? inline.always(openInAnyOrder(ray)) : inline.always(openNearestFirst(ray))) & 3;
      nodesEnd = inline.always(addedIf(nodesEnd, ray, next == NODE));
      packetsEnd = inline.always(addedIf(packetsEnd, ray, next == PACKET));
    }
    end = packetsEnd;
    packetsEnd = atPackets;
    for (let entry = atPackets; entry < end; entry += 4) {
      const ray = load<u32>(entry);
      const next = inline.always(testPacket(ray, anyHit)) & 3;
      nodesEnd = inline.always(addedIf(nodesEnd, ray, next == NODE));
      packetsEnd = inline.always(addedIf(packetsEnd, ray, next == PACKET));
    }
  }
}

/** Gives the list's new end. */
function addedIf(end: usize, ray: u32, belongs: bool): usize {
  store<u32>(end, ray);
  return end + 4 * <usize>belongs;
}

// Each of these three takes the last entry off a ray's stack, and gives the one that is last afterwards.

function openInAnyOrder(ray: usize): u32 {
  const top = <usize>load<u32>(ray, TOP);
  const node = <usize>load<u32>(top);
  const met = i32x4.bitmask(inline.always(meetsBoxes(ray, node, inline.always(entering(ray, node)))));
  return inline.always(setTop(ray, inline.always(pushChildren(top - 4, node, met))));
}

function openNearestFirst(ray: usize): u32 {
  const top = <usize>load<u32>(ray, TOP);
  const node = <usize>load<u32>(top);
  const enter = inline.always(entering(ray, node));
  const met = inline.always(meetsBoxes(ray, node, enter));
  // A key is a distance whose last bits tell its lane's first byte. Those of the boxes that are missed sort last.
  const keys = v128.or(v128.andnot(enter, i32x4.splat(15)), v128.or(i32x4(0, 4, 8, 12), v128.not(met)));
  const sorted = inline.always(descending(keys));
  const firstBytes = i8x16.shuffle(sorted, sorted, 0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12);
  const order = v128.or(v128.and(firstBytes, i8x16.splat(12)), i32x4.splat(LANE_BYTES));
  v128.store(top, i8x16.swizzle(v128.load(node, CHILDREN), order));
  v128.store(top, sorted, TO_DISTANCE);
  return inline.always(setTop(ray, top + 4 * <usize>popcnt(i32x4.bitmask(met)) - 4));
}

function testPacket(ray: usize, anyHit: bool): u32 {
  const top = <usize>load<u32>(ray, TOP);
  if (!inline.always(hitsPacket(ray, load<u32>(top) - PACKET, anyHit)))
    return inline.always(setTop(ray, top - 4));
  if (anyHit) return FINISHED;
  // Forget the boxes behind the hit.
  const limit = reinterpret<u32>(load<f32>(ray, NEAREST) * FAR_MARGIN) | 15;
  let kept = ray + WAITING + 4;
  for (let entry = kept; entry < top; entry += 4) {
    const distance = load<u32>(entry, TO_DISTANCE);
    store<u32>(kept, distance, TO_DISTANCE);
    kept = inline.always(addedIf(kept, load<u32>(entry), distance <= limit));
  }
  return inline.always(setTop(ray, kept - 4));
}

function setTop(ray: usize, top: usize): u32 {
  store<u32>(ray, <u32>top, TOP);
  return load<u32>(top);
}

/** A sorting network: neighbours, then lanes two apart, then the middle pair. */
function descending(keys: v128): v128 {
  const swapped = i32x4.shuffle(keys, keys, 1, 0, 3, 2);
  const pairs = i32x4.shuffle(i32x4.max_s(keys, swapped), i32x4.min_s(keys, swapped), 0, 5, 2, 7);
  const across = i32x4.shuffle(pairs, pairs, 2, 3, 0, 1);
  const ends = i32x4.shuffle(i32x4.max_s(pairs, across), i32x4.min_s(pairs, across), 0, 1, 6, 7);
  const middle = i32x4.shuffle(ends, ends, 0, 2, 1, 3);
  return i32x4.shuffle(i32x4.max_s(ends, middle), i32x4.min_s(ends, middle), 0, 1, 6, 7);
}
