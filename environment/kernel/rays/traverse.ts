import { CHILDREN } from './layout';
import { entering, FAR_MARGIN, hitsPacket, meetsBoxes, NEAREST } from './ray';
import { spill, stack } from './scratch';

/**
 * Follows one ray to its nearest triangle, or with `anyHit` to the first that it comes upon.
 * Rays that do not depend on each other are faster in a batch.
 */
export function traverse(ray: usize, root: usize, anyHit: bool): bool {
  if (load<f32>(ray, NEAREST) <= 0) return false;
  const lanes = spill;
  const bottom = stack;
  let top = bottom;
  let found = false;
  let next = root;

  while (true) {
    if ((next & 1) == 0) {
      const enter = inline.always(entering(ray, next));
      let entered = i32x4.bitmask(inline.always(meetsBoxes(ray, next, enter)));
      if (entered != 0) {
        // Go on with the nearest, and stack the others so that the nearer come off first.
        const node = next;
        let lane = (<usize>ctz(entered)) << 2;
        next = load<u32>(node + lane, CHILDREN);
        entered &= entered - 1;
        if (entered == 0) continue;
        v128.store(lanes, enter);
        let nextDistance = load<u32>(lanes + lane);
        const siblings = top;
        do {
          lane = (<usize>ctz(entered)) << 2;
          const child = <usize>load<u32>(node + lane, CHILDREN);
          const distance = load<u32>(lanes + lane);
          const isNearer = distance < nextDistance;
          const farther = select<u32>(nextDistance, distance, isNearer);
          const entry = ((<u64>farther) << 32) | (<u64>select<usize>(next, child, isNearer));
          next = select<usize>(child, next, isNearer);
          nextDistance = select<u32>(distance, nextDistance, isNearer);
          let place = top;
          for (; place > siblings && load<u32>(place - 4) < farther; place -= 8)
            store<u64>(place, load<u64>(place - 8));
          store<u64>(place, entry);
          top += 8;
          entered &= entered - 1;
        } while (entered != 0);
        continue;
      }
    } else if (inline.always(hitsPacket(ray, next - 1, anyHit))) {
      if (anyHit) return true;
      found = true;
    }
    // Take the next box off the stack that is not behind the nearest hit.
    do {
      if (top == bottom) return found;
      top -= 8;
    } while (load<f32>(top, 4) > load<f32>(ray, NEAREST) * FAR_MARGIN);
    next = load<u32>(top);
  }
}
