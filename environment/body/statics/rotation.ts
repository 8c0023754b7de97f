// Quaternions within larger arrays, for the loops that visit every link in every iteration. An array is followed by a place in it.

type Numbers = Float64Array;

/** a b, or with `sign` -1 the inverse of a times b. */
export function setTurnProduct(
  out: Numbers,
  o: number,
  a: Numbers,
  i: number,
  sign: number,
  b: Numbers,
  j: number,
): void {
  const x = sign * a[i];
  const y = sign * a[i + 1];
  const z = sign * a[i + 2];
  const w = a[i + 3];
  const u = b[j];
  const v = b[j + 1];
  const s = b[j + 2];
  const t = b[j + 3];
  out[o] = w * u + x * t + y * s - z * v;
  out[o + 1] = w * v - x * s + y * t + z * u;
  out[o + 2] = w * s + x * v - y * u + z * t;
  out[o + 3] = w * t - x * u - y * v - z * s;
}

export function normaliseTurn(q: Numbers, i: number): void {
  const factor = 1 / Math.sqrt(q[i] * q[i] + q[i + 1] * q[i + 1] + q[i + 2] * q[i + 2] + q[i + 3] * q[i + 3]);
  for (let k = 0; k < 4; k++) q[i + k] *= factor;
}

export function setTurnMatrix(out: Numbers, q: Numbers, i: number): void {
  const x = q[i];
  const y = q[i + 1];
  const z = q[i + 2];
  const w = q[i + 3];
  out[0] = 1 - 2 * (y * y + z * z);
  out[1] = 2 * (x * y - z * w);
  out[2] = 2 * (x * z + y * w);
  out[3] = 2 * (x * y + z * w);
  out[4] = 1 - 2 * (x * x + z * z);
  out[5] = 2 * (y * z - x * w);
  out[6] = 2 * (x * z - y * w);
  out[7] = 2 * (y * z + x * w);
  out[8] = 1 - 2 * (x * x + y * y);
}

/** Adds the vector at `j`, turned, to the one at `o`. */
export function addTurned(out: Numbers, o: number, q: Numbers, i: number, v: Numbers, j: number): void {
  const x = 2 * (q[i + 1] * v[j + 2] - q[i + 2] * v[j + 1]);
  const y = 2 * (q[i + 2] * v[j] - q[i] * v[j + 2]);
  const z = 2 * (q[i] * v[j + 1] - q[i + 1] * v[j]);
  out[o] += v[j] + q[i + 3] * x + q[i + 1] * z - q[i + 2] * y;
  out[o + 1] += v[j + 1] + q[i + 3] * y + q[i + 2] * x - q[i] * z;
  out[o + 2] += v[j + 2] + q[i + 3] * z + q[i] * y - q[i + 1] * x;
}
