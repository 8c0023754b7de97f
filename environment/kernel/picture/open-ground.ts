// Most of a picture is sky, or ground that is far from any plant and any shadow. A walk with a bundle of rays shows where.

import { directionThrough, distanceToGround } from './camera';
import { lampCount } from './lamplight';
import { SUN_RADIUS } from './shadows';
import { EYE, isUnlit, lift, staged, SUN } from './stage';
import { addScaled } from './vectors';
import { nextPacket, startBundle } from '../rays/bundle';
import { root } from '../rays/extent';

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
  startBundle(root, low, high, least, most);
  return nextPacket() != 0;
}
