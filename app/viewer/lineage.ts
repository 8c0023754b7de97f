import type { Organs } from '../../protocol/geometry/organs.js';

const mixed = (hash: number, value: number): number => Math.imul(hash ^ (hash >>> 15) ^ value, 0x2c1b3c6d);

/**
 * For each organ, the one that it was a step earlier, or -1. Modules have no identity, so an organ is taken to be
 * the one of its kind that stood in the same place, or else the next of its kind on the same stem.
 */
export function predecessors(organs: Organs, earlier: Organs): Int32Array {
  const found = new Int32Array(organs.kind.length).fill(-1);
  const isTaken = new Uint8Array(earlier.kind.length);
  const match = (
    keyBefore: (organ: number) => number,
    keyNow: (organ: number) => number | undefined,
  ): void => {
    const first = new Map<number | undefined, number>();
    const next = new Int32Array(isTaken.length);
    for (let organ = isTaken.length - 1; organ >= 0; organ--) {
      if (isTaken[organ]) continue;
      const key = keyBefore(organ);
      next[organ] = first.get(key) ?? -1;
      first.set(key, organ);
    }
    for (let organ = 0; organ < found.length; organ++) {
      if (found[organ] >= 0) continue;
      const key = keyNow(organ);
      const candidate = first.get(key) ?? -1;
      if (candidate < 0) continue;
      first.set(key, next[candidate]);
      isTaken[(found[organ] = candidate)] = 1;
    }
  };
  match(placeKey(earlier), placeKey(organs));
  match(
    (organ) => 4 * earlier.parent[organ] + earlier.kind[organ],
    (organ) => {
      const parent = organs.parent[organ];
      if (parent >= 0 && found[parent] < 0) return undefined;
      return 4 * (parent < 0 ? -1 : found[parent]) + organs.kind[organ];
    },
  );
  return found;
}

function placeKey({ kind, start, end }: Organs): (organ: number) => number {
  const [from, to] = [start, end].map(
    ({ buffer, byteOffset, length }) => new Int32Array(buffer, byteOffset, length),
  );
  return (organ) => {
    let hash = kind[organ];
    for (let at = 3 * organ; at < 3 * organ + 3; at++) hash = mixed(mixed(hash, from[at]), to[at]);
    return hash;
  };
}
