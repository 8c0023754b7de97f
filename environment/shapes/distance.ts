import { norm, unit, type Vector } from '../../protocol/geometry/vector.js';
import type { Primitive } from './shape.js';

/** The distance from a primitive's surface, negative inside. The point is in the primitive's own frame. */
export function signedDistance(shape: Primitive, point: Vector): number {
  const x = point[0],
    y = point[1],
    z = point[2];
  if (shape.shape === 'sphere') return norm(point) - shape.radius;
  if (shape.shape === 'plane') return y;
  if (shape.shape === 'box') {
    const { size } = shape;
    return beyond(
      Math.abs(x) - size[0] / 2,
      Math.abs(y - size[1] / 2) - size[1] / 2,
      Math.abs(z) - size[2] / 2,
    );
  }
  const fromAxis = Math.sqrt(x * x + z * z);
  if (shape.shape === 'capsule') {
    return (
      Math.hypot(fromAxis, Math.max(0, shape.radius - y, y - shape.height + shape.radius)) - shape.radius
    );
  }
  if (shape.shape === 'cone') return coneDistance(shape.radius, shape.height, fromAxis, y);
  return beyond(fromAxis - shape.radius, Math.abs(y - shape.height / 2) - shape.height / 2, -Infinity);
}

/** The direction in which that distance grows. */
export function outwardNormal(shape: Primitive, point: Vector): Vector {
  const [x, y, z] = point;
  if (shape.shape === 'sphere') return norm(point) > 0 ? unit(point) : [0, 1, 0];
  if (shape.shape === 'plane') return [0, 1, 0];
  if (shape.shape === 'box') {
    const [width, height, depth] = shape.size;
    const [east, up, south] = wayOut(
      Math.abs(x) - width / 2,
      Math.abs(y - height / 2) - height / 2,
      Math.abs(z) - depth / 2,
    );
    return [x < 0 ? -east : east, y < height / 2 ? -up : up, z < 0 ? -south : south];
  }
  const fromAxis = Math.sqrt(x * x + z * z);
  const [out, up] = profileNormal(shape, fromAxis, y);
  return fromAxis > 0 ? [(out * x) / fromAxis, up, (out * z) / fromAxis] : [out, up, 0];
}

/** Of a round shape, in the plane through its axis: away from the axis, and up. */
function profileNormal(
  { shape, radius, height }: Extract<Primitive, { height: number }>,
  fromAxis: number,
  y: number,
): Vector {
  if (shape === 'cylinder') {
    const [out, up] = wayOut(fromAxis - radius, Math.abs(y - height / 2) - height / 2, -Infinity);
    return [out, y < height / 2 ? -up : up, 0];
  }
  if (shape === 'capsule')
    return unit([fromAxis || 1e-12, y - Math.max(radius, Math.min(height - radius, y)), 0]);
  const up = ((radius - fromAxis) * radius + y * height) / (radius * radius + height * height);
  const slant = unit([height, radius, 0]);
  if (up >= 1 && y > height * 0.5)
    return fromAxis > 0 || y > height ? unit([fromAxis, y - height, 0]) : slant;
  if (up <= 0 && fromAxis > radius) return unit([fromAxis - radius, y, 0]);
  return -y > (fromAxis - radius) * slant[0] + y * slant[1] && fromAxis <= radius ? [0, -1, 0] : slant;
}

function wayOut(a: number, b: number, c: number): Vector {
  const most = Math.max(a, b, c);
  if (most > 0) return unit([Math.max(a, 0), Math.max(b, 0), Math.max(c, 0)]);
  return most === a ? [1, 0, 0] : most === b ? [0, 1, 0] : [0, 0, 1];
}

/** From the distances past three bounds at right angles. */
function beyond(a: number, b: number, c: number): number {
  const most = Math.max(a, b, c);
  return most <= 0 ? most : Math.sqrt(Math.max(a, 0) ** 2 + Math.max(b, 0) ** 2 + Math.max(c, 0) ** 2);
}

function coneDistance(radius: number, height: number, fromAxis: number, y: number): number {
  const toBase = Math.max(fromAxis - radius, 0) ** 2 + y * y;
  const up = Math.max(
    0,
    Math.min(1, ((radius - fromAxis) * radius + y * height) / (radius * radius + height * height)),
  );
  const toSide = (fromAxis - radius * (1 - up)) ** 2 + (y - height * up) ** 2;
  const isInside = y > 0 && fromAxis < radius * (1 - y / height);
  return (isInside ? -1 : 1) * Math.sqrt(Math.min(toBase, toSide));
}
