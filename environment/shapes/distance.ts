import { norm, type Vector } from '../../protocol/geometry/vector.js';
import type { Primitive } from './shape.js';

/** The distance from a primitive's surface, negative inside. The point is in the primitive's own frame. */
export function signedDistance(shape: Primitive, point: Vector): number {
  const [x, y, z] = point;
  if (shape.shape === 'sphere') return norm(point) - shape.radius;
  if (shape.shape === 'plane') return y;
  if (shape.shape === 'box') {
    const [width, height, depth] = shape.size;
    return beyond(Math.abs(x) - width / 2, Math.abs(y - height / 2) - height / 2, Math.abs(z) - depth / 2);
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
