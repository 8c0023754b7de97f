import { addScaled, mix, type Vector } from '../../protocol/geometry/vector.js';

export type Weights = (t: number) => readonly [number, number, number, number];

export const bezierWeights: Weights = (t) => [
  (1 - t) ** 3,
  3 * t * (1 - t) ** 2,
  3 * t * t * (1 - t),
  t ** 3,
];

export const bSplineWeights: Weights = (t) => [
  (1 - t) ** 3 / 6,
  (3 * t ** 3 - 6 * t * t + 4) / 6,
  (-3 * t ** 3 + 3 * t * t + 3 * t + 1) / 6,
  t ** 3 / 6,
];

export const cardinalWeights: Weights = (t) => [
  (-(t ** 3) + 2 * t * t - t) / 2,
  (3 * t ** 3 - 5 * t * t + 2) / 2,
  (-3 * t ** 3 + 4 * t * t + t) / 2,
  (t ** 3 - t * t) / 2,
];

/** For the start, the end, and the tangents at each. */
export const hermiteWeights: Weights = (t) => [
  2 * t ** 3 - 3 * t * t + 1,
  3 * t * t - 2 * t ** 3,
  t * (1 - t) ** 2,
  t * t * (t - 1),
];

export const blend = (points: readonly Vector[], weights: readonly number[]): Vector =>
  weights.reduce((sum: Vector, weight, i) => addScaled(sum, points[i], weight), [0, 0, 0]);

/** A uniform cubic B-spline, at a share of its parameter range. An open one needs four points. */
export function splinePoint(points: readonly Vector[], closed: boolean, share: number): Vector {
  const spans = closed ? points.length : points.length - 3;
  const span = Math.min(spans - 1, Math.floor(share * spans));
  const own = [0, 1, 2, 3].map((k) => points[(span + k) % points.length]);
  return blend(own, bSplineWeights(share * spans - span));
}

/** A cubic B-spline that passes through its first and last point, by de Boor's algorithm. */
export function clampedSplinePoint(points: readonly Vector[], share: number): Vector {
  const spans = points.length - 3;
  const span = Math.min(spans - 1, Math.floor(share * spans));
  const knot = (i: number): number => Math.max(0, Math.min(1, (span + i - 3) / spans));
  const own = points.slice(span, span + 4);
  for (let level = 1; level <= 3; level++) {
    for (let i = 3; i >= level; i--)
      own[i] = mix(own[i - 1], own[i], (share - knot(i)) / (knot(i + 4 - level) - knot(i)));
  }
  return own[3];
}

/** u and v for each vertex that addPatch makes. */
export const patchUv = (rows: number, columns: number): number[] =>
  Array.from({ length: (rows + 1) * (columns + 1) }, (_, i) => [
    (i % (columns + 1)) / columns,
    Math.floor(i / (columns + 1)) / rows,
  ]).flat();

/** A bicubic patch of 16 points, row by row, as a grid of triangles. Appends to the two lists. */
export function addPatch(
  points: readonly Vector[],
  weights: Weights,
  rows: number,
  columns: number,
  vertices: Vector[],
  triangles: number[],
): void {
  const first = vertices.length;
  for (let row = 0; row <= rows; row++) {
    const across = [0, 1, 2, 3].map((k) =>
      blend(
        [0, 4, 8, 12].map((i) => points[i + k]),
        weights(row / rows),
      ),
    );
    for (let column = 0; column <= columns; column++) {
      const here = vertices.push(blend(across, weights(column / columns))) - 1;
      const below = here - columns - 1;
      if (below >= first && column > 0) triangles.push(below - 1, below, here, below - 1, here, here - 1);
    }
  }
}
