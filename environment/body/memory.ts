import { setStrain } from './statics/loads.js';
import type { Skeleton } from './statics/skeleton.js';

/** What a body keeps from step to step, with a row for each link. It is part of the checkpoint format. */
export interface BodyMemory {
  id: Float64Array;
  /** Its pose, in the scene's coordinates, and its sizes. */
  rotation: Float64Array;
  start: Float64Array;
  tip: Float64Array;
  radius: Float64Array;
  /** The joint's lasting bend, as a quaternion, and its elastic one, as a rotation vector. */
  set: Float64Array;
  strain: Float64Array;
  /** EI of the link's two halves. */
  rigidity: Float64Array;
}

export type Wood = Pick<BodyMemory, 'set' | 'rigidity'>;

export function memoryOf(skeleton: Skeleton, wood: Wood): BodyMemory {
  const { id, pose, after, count } = skeleton;
  const strain = new Float64Array(3 * count);
  for (let link = 0; link < count; link++) setStrain(strain, 3 * link, skeleton, link);
  return {
    id,
    rotation: pose.rotation,
    start: pose.start,
    tip: after.tip,
    radius: after.radius,
    strain,
    ...wood,
  };
}

/** For each link, its row in the memory, or -1. */
export function rowsIn({ id: earlier }: BodyMemory, { id }: Skeleton): Int32Array {
  const rows = new Int32Array(id.length);
  // Most links follow the one that they followed, which saves looking them up.
  let byId: Map<number, number> | undefined;
  for (let link = 0, next = 0; link < id.length; link++) {
    rows[link] =
      earlier[next] === id[link]
        ? next
        : ((byId ??= new Map(Array.from(earlier, (own, row) => [own, row]))).get(id[link]) ?? -1);
    if (rows[link] >= 0) next = rows[link] + 1;
  }
  return rows;
}
