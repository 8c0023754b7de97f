// 3 × 3 matrices, row by row, within larger arrays. An array is followed by the place of the matrix in it.

import type { Vector } from '../../../protocol/geometry/vector.js';

type Numbers = Float64Array;

export function copyMatrix(out: Numbers, o: number, a: Numbers, i: number): void {
  for (let k = 0; k < 9; k++) out[o + k] = a[i + k];
}

export function addMatrix(out: Numbers, o: number, a: Numbers, i: number): void {
  for (let k = 0; k < 9; k++) out[o + k] += a[i + k];
}

export function addIdentity(out: Numbers, o: number, value: number): void {
  out[o] += value;
  out[o + 4] += value;
  out[o + 8] += value;
}

/** Adds factor × a bᵀ. */
export function addOuter(out: Numbers, o: number, a: Vector, b: Vector, factor: number): void {
  for (let row = 0; row < 3; row++) {
    const value = factor * a[row];
    out[o + 3 * row] += value * b[0];
    out[o + 3 * row + 1] += value * b[1];
    out[o + 3 * row + 2] += value * b[2];
  }
}

export function setProduct(out: Numbers, o: number, a: Numbers, i: number, b: Numbers, j: number): void {
  for (let row = 0; row < 9; row += 3) {
    const x = a[i + row];
    const y = a[i + row + 1];
    const z = a[i + row + 2];
    out[o + row] = x * b[j] + y * b[j + 3] + z * b[j + 6];
    out[o + row + 1] = x * b[j + 1] + y * b[j + 4] + z * b[j + 7];
    out[o + row + 2] = x * b[j + 2] + y * b[j + 5] + z * b[j + 8];
  }
}

/** Subtracts aᵀ b. */
export function subtractProduct(out: Numbers, o: number, a: Numbers, i: number, b: Numbers, j: number): void {
  for (let row = 0; row < 3; row++) {
    const x = a[i + row];
    const y = a[i + row + 3];
    const z = a[i + row + 6];
    out[o + 3 * row] -= x * b[j] + y * b[j + 3] + z * b[j + 6];
    out[o + 3 * row + 1] -= x * b[j + 1] + y * b[j + 4] + z * b[j + 7];
    out[o + 3 * row + 2] -= x * b[j + 2] + y * b[j + 5] + z * b[j + 8];
  }
}

export function setTransposed(out: Numbers, o: number, a: Numbers, i: number): void {
  for (let row = 0; row < 3; row++)
    for (let column = 0; column < 3; column++) out[o + 3 * row + column] = a[i + 3 * column + row];
}

/** The matrix of the cross product with the vector at `i`. */
export function setCross(out: Numbers, o: number, vectors: Numbers, i: number): void {
  out[o] = out[o + 4] = out[o + 8] = 0;
  out[o + 5] = -(out[o + 7] = vectors[i]);
  out[o + 6] = -(out[o + 2] = vectors[i + 1]);
  out[o + 1] = -(out[o + 3] = vectors[i + 2]);
}

/** Rounding would otherwise grow into NaN along a long chain. */
export function symmetrise(out: Numbers, o: number): void {
  out[o + 1] = out[o + 3] = (out[o + 1] + out[o + 3]) / 2;
  out[o + 2] = out[o + 6] = (out[o + 2] + out[o + 6]) / 2;
  out[o + 5] = out[o + 7] = (out[o + 5] + out[o + 7]) / 2;
}

/** Inverts a symmetric matrix in place, by LDLᵀ. False if it is not positive definite. */
export function invertDefinite(m: Numbers, o: number): boolean {
  const d0 = m[o];
  const l1 = m[o + 1] / d0;
  const l2 = m[o + 2] / d0;
  const d1 = m[o + 4] - l1 * m[o + 1];
  const l3 = (m[o + 5] - l1 * m[o + 2]) / d1;
  const d2 = m[o + 8] - l2 * m[o + 2] - l3 * l3 * d1;
  if (!(d0 > 0 && d1 > 0 && d2 > 0)) return false;
  const corner = l1 * l3 - l2;
  m[o] = 1 / d0 + (l1 * l1) / d1 + (corner * corner) / d2;
  m[o + 1] = m[o + 3] = -l1 / d1 - (corner * l3) / d2;
  m[o + 2] = m[o + 6] = corner / d2;
  m[o + 4] = 1 / d1 + (l3 * l3) / d2;
  m[o + 5] = m[o + 7] = -l3 / d2;
  m[o + 8] = 1 / d2;
  return true;
}

/** Subtracts the matrix times the vector at `j` from the vector at `o`. */
export function subtractApplied(out: Numbers, o: number, a: Numbers, i: number, v: Numbers, j: number): void {
  const x = v[j];
  const y = v[j + 1];
  const z = v[j + 2];
  out[o] -= a[i] * x + a[i + 1] * y + a[i + 2] * z;
  out[o + 1] -= a[i + 3] * x + a[i + 4] * y + a[i + 5] * z;
  out[o + 2] -= a[i + 6] * x + a[i + 7] * y + a[i + 8] * z;
}

export const dotAt = (a: Numbers, i: number, b: Numbers, j: number): number =>
  a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];

export function setApplied(out: Numbers, o: number, a: Numbers, i: number, v: Numbers, j: number): void {
  for (let row = 0; row < 3; row++) out[o + row] = dotAt(a, i + 3 * row, v, j);
}

export function addApplied(out: Numbers, o: number, a: Numbers, i: number, v: Numbers, j: number): void {
  for (let row = 0; row < 3; row++) out[o + row] += dotAt(a, i + 3 * row, v, j);
}

/** Subtracts the transposed matrix times the vector. */
export function subtractTransposed(
  out: Numbers,
  o: number,
  a: Numbers,
  i: number,
  v: Numbers,
  j: number,
): void {
  const x = v[j];
  const y = v[j + 1];
  const z = v[j + 2];
  out[o] -= a[i] * x + a[i + 3] * y + a[i + 6] * z;
  out[o + 1] -= a[i + 1] * x + a[i + 4] * y + a[i + 7] * z;
  out[o + 2] -= a[i + 2] * x + a[i + 5] * y + a[i + 8] * z;
}

export const applied = (a: Numbers, i: number, v: Vector): Vector => [
  a[i] * v[0] + a[i + 1] * v[1] + a[i + 2] * v[2],
  a[i + 3] * v[0] + a[i + 4] * v[1] + a[i + 5] * v[2],
  a[i + 6] * v[0] + a[i + 7] * v[1] + a[i + 8] * v[2],
];

/** Adds to the vector in this row. */
export function addVector(out: Numbers, row: number, v: Vector): void {
  out[3 * row] += v[0];
  out[3 * row + 1] += v[1];
  out[3 * row + 2] += v[2];
}

/** Adds the cross product of the vectors at `i` and `j` to the one at `o`. */
export function addCross(out: Numbers, o: number, a: Numbers, i: number, b: Numbers, j: number): void {
  out[o] += a[i + 1] * b[j + 2] - a[i + 2] * b[j + 1];
  out[o + 1] += a[i + 2] * b[j] - a[i] * b[j + 2];
  out[o + 2] += a[i] * b[j + 1] - a[i + 1] * b[j];
}

/** Between the points in one row of two arrays. */
export function distanceAt(a: Numbers, b: Numbers, row: number): number {
  const at = 3 * row;
  return Math.sqrt((a[at] - b[at]) ** 2 + (a[at + 1] - b[at + 1]) ** 2 + (a[at + 2] - b[at + 2]) ** 2);
}

/** These two read and write only arrays of one type, which keeps them fast. */
export const rowOf = (a: Numbers, row: number): Vector => [a[3 * row], a[3 * row + 1], a[3 * row + 2]];

export function setRow(out: Numbers, row: number, v: Vector): void {
  out[3 * row] = v[0];
  out[3 * row + 1] = v[1];
  out[3 * row + 2] = v[2];
}
