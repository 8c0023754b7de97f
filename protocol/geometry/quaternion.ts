import { norm, type Vector } from './vector.js';

/** A rotation: x, y, z, w. */
export type Quaternion = readonly [number, number, number, number];

export const NO_TURN: Quaternion = [0, 0, 0, 1];

export const quaternionAt = (array: ArrayLike<number>, row: number): Quaternion => [
  array[4 * row],
  array[4 * row + 1],
  array[4 * row + 2],
  array[4 * row + 3],
];

export function setQuaternion(array: Float32Array | Float64Array, row: number, q: Quaternion): void {
  array[4 * row] = q[0];
  array[4 * row + 1] = q[1];
  array[4 * row + 2] = q[2];
  array[4 * row + 3] = q[3];
}

export const inverse = (q: Quaternion): Quaternion => [-q[0], -q[1], -q[2], q[3]];

/** `b` is applied first. */
export const product = (a: Quaternion, b: Quaternion): Quaternion => [
  a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1],
  a[3] * b[1] - a[0] * b[2] + a[1] * b[3] + a[2] * b[0],
  a[3] * b[2] + a[0] * b[1] - a[1] * b[0] + a[2] * b[3],
  a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2],
];

export function normalised(q: Quaternion): Quaternion {
  const length = Math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
  return [q[0] / length, q[1] / length, q[2] / length, q[3] / length];
}

export function rotate(q: Quaternion, v: Vector): Vector {
  const x = 2 * (q[1] * v[2] - q[2] * v[1]);
  const y = 2 * (q[2] * v[0] - q[0] * v[2]);
  const z = 2 * (q[0] * v[1] - q[1] * v[0]);
  return [
    v[0] + q[3] * x + q[1] * z - q[2] * y,
    v[1] + q[3] * y + q[2] * x - q[0] * z,
    v[2] + q[3] * z + q[0] * y - q[1] * x,
  ];
}

export const unrotate = (q: Quaternion, v: Vector): Vector => rotate(inverse(q), v);

/** From a rotation vector: an axis whose length is the angle in radians. */
export function turnOf(v: Vector): Quaternion {
  const angle = norm(v);
  const factor = angle > 0 ? Math.sin(angle / 2) / angle : 0;
  return [v[0] * factor, v[1] * factor, v[2] * factor, Math.cos(angle / 2)];
}

/** The shorter way round. */
export function rotationVectorOf(q: Quaternion): Vector {
  const sine = Math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2]);
  const factor = sine > 0 ? ((q[3] < 0 ? -2 : 2) * Math.atan2(sine, Math.abs(q[3]))) / sine : 0;
  return [q[0] * factor, q[1] * factor, q[2] * factor];
}

/** From the images of the three axes. Of the four rows of 4qqᵀ, the largest is the least rounded. */
export function turnToAxes(x: Vector, y: Vector, z: Vector): Quaternion {
  const trace = x[0] + y[1] + z[2];
  if (trace > 0) return normalised([y[2] - z[1], z[0] - x[2], x[1] - y[0], 1 + trace]);
  if (x[0] >= y[1] && x[0] >= z[2])
    return normalised([1 + 2 * x[0] - trace, x[1] + y[0], x[2] + z[0], y[2] - z[1]]);
  if (y[1] >= z[2]) return normalised([x[1] + y[0], 1 + 2 * y[1] - trace, y[2] + z[1], z[0] - x[2]]);
  return normalised([x[2] + z[0], y[2] + z[1], 1 + 2 * z[2] - trace, x[1] - y[0]]);
}
