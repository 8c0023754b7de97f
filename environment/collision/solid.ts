import type { Bounds, Vector } from '../../protocol/vector.js';

export interface Contact {
  /** Out of the solid. */
  normal: Vector;
  depth: number;
}

/** A stretch of a segment, in shares of its length. */
export type Interval = readonly [from: number, to: number];

/** A point this near a surface counts as on it. */
export const SKIN_METRES = 1e-5;

/** An obstacle or a pruning volume, in the scene's coordinates. */
export interface Solid {
  readonly bounds: Bounds;
  /** The stretches of the segment that lie inside, in order. */
  inside(start: Vector, end: Vector): Interval[];
  /** How a stem of this radius touches the solid, if it does. */
  touch(start: Vector, end: Vector, radius: number): Contact | undefined;
}

export function mayReach({ min, max }: Bounds, start: Vector, end: Vector, radius: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (Math.min(start[axis], end[axis]) - radius > max[axis]) return false;
    if (Math.max(start[axis], end[axis]) + radius < min[axis]) return false;
  }
  return true;
}

/** Joins stretches that overlap, or lie no more than `gap` apart. */
export function joined(intervals: readonly Interval[], gap: number): Interval[] {
  const result: Interval[] = [];
  for (const [from, to] of intervals.toSorted((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && from <= last[1] + gap) result[result.length - 1] = [last[0], Math.max(last[1], to)];
    else result.push([from, to]);
  }
  return result;
}
