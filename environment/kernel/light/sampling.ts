const TWO_TO_MINUS_24: f32 = 1.0 / 16777216.0;

/** The direction that was sampled last. */
export let directionX: f32 = 0;
export let directionY: f32 = 0;
export let directionZ: f32 = 0;

export let stream: u32 = 0;

export function hash(value: u32): u32 {
  let mixed = (value ^ (value >>> 16)) * 0x7feb352d;
  mixed = (mixed ^ (mixed >>> 15)) * 0x846ca68b;
  return mixed ^ (mixed >>> 16);
}

function fraction(bits: u32): f32 {
  return <f32>(bits >>> 8) * TWO_TO_MINUS_24;
}

/** Every ray has a stream of its own, so its path does not depend on the thread that follows it. */
export function startStream(key: u32, index: u32): void {
  stream = hash(key + hash(index));
}

export function resumeStream(state: u32): void {
  stream = state;
}

export function random(): f32 {
  stream = stream * 747796405 + 2891336453;
  return fraction(hash(stream));
}

// The fractional parts of the golden ratio and of the roots of 2, 3, 7, 11 and 13, in 32 bits.
export const GOLDEN: u32 = 0x9e3779b9;
export const ROOT_2: u32 = 0x6a09e667;
export const ROOT_3: u32 = 0xbb67ae85;
export const ROOT_7: u32 = 0xa54ff53a;
export const ROOT_11: u32 = 0x510e527f;
export const ROOT_13: u32 = 0x9b05688c;

/** One coordinate of a Kronecker sequence. The shift that `key` gives makes its mean unbiased. */
export function quasiRandom(index: u32, step: u32, key: u32): f32 {
  return fraction(index * step + hash(key ^ step));
}

/** The even bits of a number, as a fraction. With the odd ones they give a point on the Z-order curve. */
export function evenBits(bits: u32): f32 {
  let packed = bits & 0x55555555;
  packed = (packed | (packed >>> 1)) & 0x33333333;
  packed = (packed | (packed >>> 2)) & 0x0f0f0f0f;
  packed = (packed | (packed >>> 4)) & 0x00ff00ff;
  return (<f32>((packed | (packed >>> 8)) & 0xffff) + random()) / 65536;
}

/** The sine and the cosine of a share of a whole turn, in the first two lanes. Taylor's series over a quarter gives them to 1e-7. */
function circleAt(turns: f32): v128 {
  const both = f32x4.add(f32x4.splat(turns), f32x4(0, 0.25, 0, 0));
  const centred = f32x4.sub(both, f32x4.nearest(both));
  const size = f32x4.abs(centred);
  const folded = v128.or(f32x4.pmin(size, f32x4.sub(f32x4.splat(0.5), size)), v128.xor(size, centred));
  const x = f32x4.mul(folded, f32x4.splat(<f32>(2 * Math.PI)));
  const square = f32x4.mul(x, x);
  let sum = f32x4.splat(2.5052e-8);
  sum = withTerm(2.755732e-6, square, sum);
  sum = withTerm(1.984127e-4, square, sum);
  sum = withTerm(8.333333e-3, square, sum);
  sum = withTerm(0.16666667, square, sum);
  return f32x4.mul(x, withTerm(1, square, sum));
}

function withTerm(coefficient: f32, square: v128, rest: v128): v128 {
  return f32x4.sub(f32x4.splat(coefficient), f32x4.mul(square, rest));
}

export function setDirection(x: f32, y: f32, z: f32): void {
  directionX = x;
  directionY = y;
  directionZ = z;
}

/** By its height and its azimuth, in turns clockwise from north (-z). */
export function setSkyDirection(height: f32, azimuth: f32): void {
  const across = sqrt<f32>(max<f32>(0, 1 - height * height));
  const circle = circleAt(azimuth);
  setDirection(across * f32x4.extract_lane(circle, 0), height, -across * f32x4.extract_lane(circle, 1));
}

/** By the cosine law around a normal, in the frame of Duff et al. (2017). */
export function setDiffuseDirection(nx: f32, ny: f32, nz: f32, first: f32, second: f32): void {
  const radius = sqrt<f32>(first);
  const circle = circleAt(second);
  const u = radius * f32x4.extract_lane(circle, 0),
    v = radius * f32x4.extract_lane(circle, 1),
    w = sqrt<f32>(1 - first);
  const sign = copysign<f32>(1, nz);
  const a: f32 = -1 / (sign + nz);
  const b = nx * ny * a;
  setDirection(
    u * (1 + sign * nx * nx * a) + v * b + w * nx,
    u * sign * b + v * (sign + ny * ny * a) + w * ny,
    -u * sign * nx - v * ny + w * nz,
  );
}
