import { addScaled, type Bounds, norm, unit, type Vector } from '../../protocol/geometry/vector.js';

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
  inside(start: Vector, end: Vector): readonly Interval[];
  /** The signed distance from the surface, negative inside. */
  distance(point: Vector): number;
  /** The share of the segment at which it first goes in from outside. */
  entry(start: Vector, end: Vector): number | undefined;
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

export const firstEntry = (inside: readonly Interval[]): number | undefined =>
  inside.find(([from]) => from > 0)?.[0];

export const deeper = (a: Contact | undefined, b: Contact | undefined): Contact | undefined =>
  !a || (b && b.depth > a.depth) ? b : a;

/** The way out of the solid. */
export function slopeOf(solid: Solid, point: Vector): Vector {
  const along = (axis: Vector): number =>
    solid.distance(addScaled(point, axis, SKIN_METRES)) -
    solid.distance(addScaled(point, axis, -SKIN_METRES));
  const slope: Vector = [along([1, 0, 0]), along([0, 1, 0]), along([0, 0, 1])];
  return norm(slope) > 0 ? unit(slope) : [1, 0, 0];
}
