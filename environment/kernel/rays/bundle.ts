// Walks the tree with all rays at once that start in one box and have their directions in another. It may give
// packets that none of them meets. It keeps those boxes in the thread's spill, and uses its stack.

import { CHILDREN } from './layout';
import { inverse } from './ray';
import { spill, stack } from './scratch';

let top: usize = 0;

export function startBundle(root: usize, low: v128, high: v128, least: v128, most: v128): void {
  v128.store(spill, low);
  v128.store(spill, high, 16);
  v128.store(spill, least, 32);
  v128.store(spill, most, 48);
  for (let at = spill + 32; at < spill + 64; at += 4) store<f32>(at, inverse(load<f32>(at)));
  store<u32>(stack, <u32>root);
  top = stack + 4;
}

/** Or 0 if there are no more. */
export function nextPacket(): usize {
  while (top > stack) {
    const next = <usize>load<u32>((top -= 4));
    if (next & 1) return next - 1;
    for (let met = boxesMet(next); met != 0; met &= met - 1, top += 4)
      store<u32>(top, load<u32>(next + 4 * <usize>ctz(met), CHILDREN));
  }
  return 0;
}

/** On each axis the bundle's lower side must be below a box's top, and its upper side above the box's bottom. */
function boxesMet(node: usize): i32 {
  let enter = f32x4.splat(0),
    leave = f32x4.splat(f32.MAX_VALUE);
  for (let axis: usize = 0; axis < 3; axis++)
    for (let side: usize = 0; side < 32; side += 16) {
      const scale = load<f32>(spill + side + 4 * axis, 32);
      const gap = f32x4.sub(
        v128.load(node + 32 * axis + (side ^ 16)),
        v128.load32_splat(spill + side + 4 * axis),
      );
      const distance = f32x4.mul(gap, f32x4.splat(scale));
      if (scale > 0 == (side == 0)) leave = f32x4.pmin(leave, distance);
      else enter = f32x4.pmax(enter, distance);
    }
  return i32x4.bitmask(f32x4.le(enter, leave));
}
