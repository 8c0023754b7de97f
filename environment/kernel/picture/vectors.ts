// A vector or a colour is three lanes, and a fourth that is 0.

export function vectorAt(address: usize): v128 {
  return v128.load32_lane(address, v128.load64_zero(address), 2, 8);
}

/** From one lane of three fields in a packet. */
export function vertexAt(lane: usize): v128 {
  return v128.load32_lane(lane, v128.load32_lane(lane, v128.load32_zero(lane), 1, 16), 2, 32);
}

export function scaled(vector: v128, factor: f32): v128 {
  return f32x4.mul(vector, f32x4.splat(factor));
}

export function addScaled(vector: v128, other: v128, factor: f32): v128 {
  return f32x4.add(vector, f32x4.mul(other, f32x4.splat(factor)));
}

export function dot(a: v128, b: v128): f32 {
  const products = f32x4.mul(a, b);
  return f32x4.extract_lane(products, 0) + f32x4.extract_lane(products, 1) + f32x4.extract_lane(products, 2);
}

function turned(vector: v128): v128 {
  return f32x4.shuffle(vector, vector, 1, 2, 0, 3);
}

export function cross(a: v128, b: v128): v128 {
  return turned(f32x4.sub(f32x4.mul(a, turned(b)), f32x4.mul(turned(a), b)));
}

/** The zero vector stays zero. The squares of a tiny leaf's measures would be too small for 32 bits. */
export function unit(vector: v128): v128 {
  const x: f64 = f32x4.extract_lane(vector, 0),
    y: f64 = f32x4.extract_lane(vector, 1),
    z: f64 = f32x4.extract_lane(vector, 2);
  return f32x4.div(vector, f32x4.splat(<f32>(sqrt<f64>(x * x + y * y + z * z) + 1e-37)));
}

export function heightOf(vector: v128): f32 {
  return f32x4.extract_lane(vector, 1);
}
