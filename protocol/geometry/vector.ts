/** Vectors for code off the hot paths, which work on flat arrays instead. */
export type Vector = readonly [number, number, number];

export const RADIANS_PER_DEGREE = Math.PI / 180;

export const vectorAt = (array: ArrayLike<number>, index: number): Vector => [
  array[3 * index],
  array[3 * index + 1],
  array[3 * index + 2],
];

/** A schema's output holds boxed numbers. Once V8 has seen one in this arithmetic it boxes all results, at half the speed. */
export const unboxed = (vector: Vector): [number, number, number] =>
  vectorAt(Float64Array.from(vector), 0) as [number, number, number];

/** From a vector of three or of cannon-es. */
export const toVector = ({ x, y, z }: { x: number; y: number; z: number }): Vector => [x, y, z];

export const add = (a: Vector, b: Vector): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const distance = (a: Vector, b: Vector): number => norm(subtract(a, b));

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const addScaled = (a: Vector, b: Vector, factor: number): Vector => [
  a[0] + b[0] * factor,
  a[1] + b[1] * factor,
  a[2] + b[2] * factor,
];

export const mix = (a: Vector, b: Vector, share: number): Vector => addScaled(a, subtract(b, a), share);

/** The zero vector stays zero. */
export const unit = (a: Vector): Vector => scale(a, 1 / (norm(a) || 1));

export const perpendicular = (a: Vector): Vector =>
  unit(cross(a, Math.abs(a[0]) < 0.9 * norm(a) ? [1, 0, 0] : [0, 0, 1]));

export interface Bounds {
  min: Vector;
  max: Vector;
}

export const EMPTY_BOUNDS: Bounds = {
  min: [Infinity, Infinity, Infinity],
  max: [-Infinity, -Infinity, -Infinity],
};

export const isEmpty = (bounds: Bounds): boolean => bounds.min[0] > bounds.max[0];

export function boundsOf(positions: ArrayLike<number>, offset: Vector = [0, 0, 0]): Bounds {
  // The loop is twice as fast if it has seen only one type of array.
  const { min, max } = positions instanceof Float32Array ? boundsOfMany(positions) : boundsOfFew(positions);
  return { min: add(min, offset), max: add(max, offset) };
}

function boundsOfFew(positions: ArrayLike<number>): Bounds {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < positions.length; i++) {
    if (positions[i] < min[i % 3]) min[i % 3] = positions[i];
    if (positions[i] > max[i % 3]) max[i % 3] = positions[i];
  }
  return { min, max };
}

function boundsOfMany(positions: Float32Array): Bounds {
  // V8 would box these if they came from destructuring.
  let x0 = Infinity,
    y0 = Infinity,
    z0 = Infinity;
  let x1 = -Infinity,
    y1 = -Infinity,
    z1 = -Infinity;
  for (let i = 0; i < positions.length; i += 3) {
    const x = positions[i];
    const y = positions[i + 1];
    const z = positions[i + 2];
    if (x < x0) x0 = x;
    if (x > x1) x1 = x;
    if (y < y0) y0 = y;
    if (y > y1) y1 = y;
    if (z < z0) z0 = z;
    if (z > z1) z1 = z;
  }
  return { min: [x0, y0, z0], max: [x1, y1, z1] };
}

export function unionOf(all: readonly Bounds[]): Bounds {
  const pick = (choose: (a: number, b: number) => number, a: Vector, b: Vector): Vector => [
    choose(a[0], b[0]),
    choose(a[1], b[1]),
    choose(a[2], b[2]),
  ];
  return all.reduce(
    (a, b) => ({ min: pick(Math.min, a.min, b.min), max: pick(Math.max, a.max, b.max) }),
    EMPTY_BOUNDS,
  );
}
