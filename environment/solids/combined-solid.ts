import { type Bounds, distance, mix, unionOf, type Vector } from '../../protocol/geometry/vector.js';
import type { Operation } from '../shapes/shape.js';
import {
  type Contact,
  deeper,
  firstEntry,
  type Interval,
  joined,
  mayReach,
  slopeOf,
  type Solid,
} from './solid.js';

/** The shortest stride along a stem, in its radii and in metres. */
const [STRIDE_RADII, STRIDE_METRES] = [0.25, 2e-4];
const MAX_STRIDES = 2000;

const complement = (intervals: readonly Interval[]): Interval[] =>
  [...intervals, [1, 1]]
    .map(([to], i): Interval => [intervals[i - 1]?.[1] ?? 0, to])
    .filter(([from, to]) => to > from);

const overlap = (a: readonly Interval[], b: readonly Interval[]): Interval[] =>
  a
    .flatMap(([from, to]) => b.map(([start, end]): Interval => [Math.max(from, start), Math.min(to, end)]))
    .filter(([from, to]) => to > from);

/** A union, an intersection, or the first part less the others. */
export class CombinedSolid implements Solid {
  readonly bounds: Bounds;

  constructor(
    private readonly operation: Operation,
    private readonly parts: readonly Solid[],
  ) {
    this.bounds = operation === 'union' ? unionOf(parts.map(({ bounds }) => bounds)) : parts[0].bounds;
  }

  /** Exact at the faces, and too small near some edges. */
  distance(point: Vector): number {
    if (this.operation === 'union') return this.distanceFromNearest(point);
    const [first, ...others] = this.parts.map((part) => part.distance(point));
    return Math.max(first, ...others.map((own) => (this.operation === 'difference' ? -own : own)));
  }

  inside(start: Vector, end: Vector): readonly Interval[] {
    const [first, ...others] = this.parts;
    if (this.operation !== 'union') {
      const narrowed = (kept: readonly Interval[], part: Solid): readonly Interval[] =>
        kept.length === 0
          ? kept
          : overlap(
              kept,
              this.operation === 'difference' ? complement(part.inside(start, end)) : part.inside(start, end),
            );
      return others.reduce(narrowed, first.inside(start, end));
    }
    const stretches: Interval[] = [];
    for (const part of this.parts) {
      for (const stretch of part.inside(start, end)) {
        if (stretch[0] === 0 && stretch[1] === 1) return [stretch];
        stretches.push(stretch);
      }
    }
    return joined(stretches, 1e-9);
  }

  entry(start: Vector, end: Vector): number | undefined {
    return firstEntry(this.inside(start, end));
  }

  touch(start: Vector, end: Vector, radius: number): Contact | undefined {
    const near = this.parts.filter(({ bounds }) => mayReach(bounds, start, end, radius));
    if (this.operation === 'union')
      return near.map((part) => part.touch(start, end, radius)).reduce(deeper, undefined);

    // Stride along the stem, as far each time as is sure to be clear. The stretches inside catch a thin wall.
    const stretches = this.inside(start, end);
    const length = distance(start, end);
    const least = Math.max(STRIDE_RADII * radius, STRIDE_METRES, length / MAX_STRIDES);
    const shares = [1, ...stretches.map(([from, to]) => (from + to) / 2)];
    for (let along = 0; along < length;) {
      shares.push(along / length);
      along += Math.max(least, Math.abs(this.distance(mix(start, end, along / length))) - radius);
    }
    const gaps = shares.map((share) => this.distance(mix(start, end, share)));
    const gap = Math.min(...gaps);
    if (gap >= radius) return undefined;
    const share =
      stretches.length > 0
        ? Math.max(0, stretches[0][0] - STRIDE_METRES / length)
        : shares[gaps.indexOf(gap)];
    return { normal: slopeOf(this, mix(start, end, share || 0)), depth: radius - gap };
  }

  /** The parts whose boxes hold the point come first, and mostly rule out the others. */
  private distanceFromNearest(point: Vector): number {
    let least = Infinity;
    for (const isAround of [true, false])
      for (const part of this.parts)
        if (
          mayReach(part.bounds, point, point, 0) === isAround &&
          (isAround || mayReach(part.bounds, point, point, least))
        )
          least = Math.min(least, part.distance(point));
    return least;
  }
}
