import {
  NO_TURN,
  normalised,
  product,
  quaternionAt,
  setQuaternion,
  turnOf,
  unrotate,
} from '../../protocol/geometry/quaternion.js';
import { add, scale, subtract } from '../../protocol/geometry/vector.js';
import type { Anatomy } from './anatomy.js';
import { newShareOf } from './joints.js';
import { type BodyMemory, rowsIn, type Wood } from './memory.js';
import { rowOf, setRow } from './statics/matrix.js';
import { Part, type Skeleton } from './statics/skeleton.js';

/** A change of less than this is the turtle's rounding. */
const SAME_METRES = 1e-8;

export interface FirstPose {
  wood: Wood;
  /** Marks the links that are new and carry nothing old. They start at their full length, as drawn on their parents. */
  isNew: Uint8Array;
}

/**
 * Puts a skeleton where the last step left it, with the sizes that it had. `hasAged` is whether a step has passed, in
 * which new wood and creep have made a part of each bend last.
 */
export function takeFirstPose(anatomy: Anatomy, memory: BodyMemory | undefined, hasAged: boolean): FirstPose {
  const { skeleton } = anatomy;
  const { count, parent, pose, before, after, rest } = skeleton;
  const rows = memory ? rowsIn(memory, skeleton) : new Int32Array(count).fill(-1);
  const isNew = new Uint8Array(count).fill(1);
  for (let link = count - 1; link >= 0; link--) {
    if (rows[link] >= 0) isNew[link] = 0;
    if (!isNew[link] && parent[link] >= 0 && !skeleton.is(link, Part.Fruit)) isNew[parent[link]] = 0;
  }
  const set = new Float64Array(4 * count);
  for (let link = 0; link < count; link++) {
    const row = rows[link];
    const below = parent[link];
    let lasting = NO_TURN;
    if (memory && row >= 0) {
      lasting = quaternionAt(memory.set, row);
      const share = hasAged ? lastingShare(anatomy, link, rows, memory) : 0;
      if (share > 0) lasting = normalised(product(lasting, turnOf(scale(rowOf(memory.strain, row), share))));
    }
    setQuaternion(set, link, lasting);
    setQuaternion(rest, link, product(quaternionAt(rest, link), lasting));

    const carrier = below < 0 ? NO_TURN : pose.turn(below);
    // A fruit goes with its stem, even if that is new.
    if (memory && row >= 0 && !(skeleton.is(link, Part.Fruit) && rows[below] < 0)) {
      setQuaternion(pose.rotation, link, quaternionAt(memory.rotation, row));
      const from = below < 0 ? skeleton.origin : rowOf(pose.start, below);
      setRow(before.offset, link, unrotate(carrier, subtract(rowOf(memory.start, row), from)));
      setRow(before.tip, link, rowOf(memory.tip, row));
      for (const end of [0, 1]) before.radius[2 * link + end] = memory.radius[2 * row + end];
    } else {
      setQuaternion(pose.rotation, link, normalised(product(carrier, quaternionAt(rest, link))));
      // A fruit swells from the end of its stem, and a stem between old ones stretches from nothing.
      const isFruit = skeleton.is(link, Part.Fruit);
      const gap =
        below < 0 ? rowOf(after.offset, link) : subtract(rowOf(after.offset, link), rowOf(after.tip, below));
      setRow(
        before.offset,
        link,
        below < 0 ? gap : add(rowOf(before.tip, below), scale(gap, isFruit ? 0 : 1)),
      );
      setRow(before.tip, link, scale(rowOf(after.tip, link), isNew[link]));
      for (const end of [0, 1]) before.radius[2 * link + end] = isFruit ? 0 : after.radius[2 * link + end];
    }
    skeleton.place(pose, link);
  }
  return { wood: { set, rigidity: anatomy.rigidity }, isNew };
}

export function hasGrown({ before, after }: Skeleton): boolean {
  return (['offset', 'tip', 'radius'] as const).some((size) =>
    before[size].some((value, at) => Math.abs(value - after[size][at]) > SAME_METRES),
  );
}

/** How much of the joint's last bend has come to stay. */
function lastingShare(anatomy: Anatomy, link: number, rows: Int32Array, { rigidity }: BodyMemory): number {
  const { skeleton } = anatomy;
  const halves = anatomy.halvesAt(link);
  const below = rows[skeleton.parent[link]];
  const hasOwn = skeleton.is(link, Part.Stem);
  const earlier = halves.map((half, k) => {
    if (hasOwn && k === halves.length - 1) return rigidity[2 * rows[link]];
    return below >= 0 ? rigidity[2 * below + 1] : half.rigidity;
  });
  return 1 - (1 - newShareOf(halves, earlier)) * (1 - anatomy.tissueOf(skeleton.organ[link]).relaxation);
}
