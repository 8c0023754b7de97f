// Most of a picture is sky, or ground that is far from any plant and any shadow. A walk with a whole beam shows where.

import { directionThrough, distanceToGround } from './camera';
import { lampCount } from './lamplight';
import { SUN_RADIUS } from './shadows';
import { EYE, isUnlit, lift, staged, SUN } from './stage';
import { addScaled } from './vectors';
import { root } from '../rays/extent';
import { CHILDREN } from '../rays/layout';
import { inverse } from '../rays/ray';
import { spill, stack } from '../rays/scratch';

/** Whether nothing shows between these columns and rows of samples, and nothing shades the ground there. */
export function isOpen(left: i32, top: i32, right: i32, bottom: i32): bool {
  let least = f32x4.splat(Infinity),
    most = f32x4.splat(-Infinity);
  let low = least,
    high = most;
  let onGround = 0;
  for (let corner = 0; corner < 4; corner++) {
    const direction = directionThrough(<f32>(corner & 1 ? right : left), <f32>(corner & 2 ? bottom : top));
    least = f32x4.pmin(least, direction);
    most = f32x4.pmax(most, direction);
    const distance = distanceToGround(direction);
    if (distance == Infinity) continue;
    onGround++;
    low = f32x4.pmin(low, addScaled(staged(EYE), direction, distance));
    high = f32x4.pmax(high, addScaled(staged(EYE), direction, distance));
  }
  if (mayMeet(staged(EYE), staged(EYE), least, most)) return false;
  if (onGround == 0 || isUnlit) return true;
  if (onGround < 4 || lampCount > 0) return false;
  const margin = f32x4.splat(2 * lift),
    spread = f32x4.splat(SUN_RADIUS);
  return !mayMeet(
    f32x4.sub(low, margin),
    f32x4.add(high, margin),
    f32x4.sub(staged(SUN), spread),
    f32x4.add(staged(SUN), spread),
  );
}

/** Whether any ray from between `low` and `high`, with a direction between `least` and `most`, may enter a packet's box. */
function mayMeet(low: v128, high: v128, least: v128, most: v128): bool {
  v128.store(spill, low);
  v128.store(spill, high, 16);
  v128.store(spill, least, 32);
  v128.store(spill, most, 48);
  store<u32>(stack, <u32>root);
  for (let top = stack + 4; top > stack;) {
    const node = <usize>load<u32>((top -= 4));
    for (let met = boxesMet(node); met != 0; met &= met - 1) {
      const child = load<u32>(node + 4 * <usize>ctz(met), CHILDREN);
      if (child & 1) return true;
      store<u32>(top, child);
      top += 4;
    }
  }
  return false;
}

/** On each axis the beam's lower side must be below a box's top, and its upper side above the box's bottom. */
function boxesMet(node: usize): i32 {
  let enter = f32x4.splat(0),
    leave = f32x4.splat(f32.MAX_VALUE);
  for (let axis: usize = 0; axis < 3; axis++)
    for (let side: usize = 0; side < 32; side += 16) {
      const scale = inverse(load<f32>(spill + side + 4 * axis, 32));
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
