import type { Vector } from '../../protocol/geometry/vector.js';

/** A quasi-random sequence has no variance of its own, so each total is made of this many independent ones. */
export const REPLICATES = 16;

/** The step of a Fibonacci lattice, in turns. */
export const GOLDEN = (Math.sqrt(5) - 1) / 2;

export interface Estimate {
  value: number;
  /** The standard error. */
  error: number;
}

export function estimateFrom(replicates: readonly number[]): Estimate {
  const { length } = replicates;
  const value = replicates.reduce((a, b) => a + b, 0) / length;
  const variance = replicates.reduce((sum, own) => sum + (own - value) ** 2, 0) / (length - 1);
  return { value, error: Math.sqrt(variance / length) };
}

/** Sets the rays of one seed apart from those of the next. */
export const keyOfSeed = (seed: number): number => Math.imul(seed + 1, 0x9e3779b1);

/** Numbers from 0 to 1, by which to shift lattices. The hash is the last step of MurmurHash3. */
export function shiftsOf(key: number): () => number {
  let count = 0;
  return () => {
    let bits = key ^ Math.imul(++count, 0x27d4eb2f);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/**
 * Sets the rays of each plant apart from the others', so that the error of a stand's mean shrinks with its size. They
 * follow from its place and not its number, so the order of the plants does not matter.
 */
export function plantKeys(key: number, origins: readonly Vector[]): number[] {
  const seen = new Map<number, number>();
  return origins.map((origin) => {
    const words = new Uint32Array(Float64Array.from(origin, (value) => value + 0).buffer);
    const place = words.reduce((hash, word) => Math.imul((hash >>> 15) ^ hash ^ word, 0xc2b2ae35), 0);
    const earlier = seen.get(place) ?? 0;
    seen.set(place, earlier + 1);
    return (key + place + Math.imul(earlier, 0x27d4eb2f)) >>> 0;
  });
}

/** Sets the rays of one reading apart from those of the next. */
export const KEY_STEP = 0x632be5ab;
