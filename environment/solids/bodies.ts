import { Body, Box, Cylinder, Plane, Quaternion, Sphere, Vec3 } from 'cannon-es';
import { Matrix4, Quaternion as Turn } from 'three';
import type { Transform } from '../../protocol/geometry/transform.js';
import { toVector } from '../../protocol/geometry/vector.js';
import type { Convex } from '../shapes/form.js';

/** A cone's tip keeps this share of its radius, since a face without area has no normal. */
const TIP_SHARE = 1e-4;

/** cannon-es has no round cylinder, so a prism stands in for one. It has no capsule either. */
export interface Prism {
  sides: number;
  /** Its corners' distance from the axis, in true radii. */
  widening: number;
}

/** A static body, or with a mass a loose one. The primitive's origin is at `origin` in the body. */
export function bodyOf(
  { primitive, frame }: Convex,
  { sides, widening }: Prism,
  mass = 0,
  origin = new Vec3(),
): Body {
  const { x, y, z, w } = new Turn().setFromRotationMatrix(
    new Matrix4().fromArray(frame.flatMap((column) => [...column, 0])),
  );
  const quaternion = new Quaternion(x, y, z, w);
  const body = new Body({ mass, quaternion, position: new Vec3(...frame[3]).vsub(quaternion.vmult(origin)) });
  const above = (height: number): Vec3 => new Vec3(0, height, 0).vadd(origin);
  switch (primitive.shape) {
    case 'sphere':
      return body.addShape(new Sphere(primitive.radius), origin);
    case 'box':
      return body.addShape(new Box(new Vec3(...primitive.size).scale(0.5)), above(primitive.size[1] / 2));
    case 'plane':
      return body.addShape(new Plane(), origin, new Quaternion().setFromAxisAngle(Vec3.UNIT_X, -Math.PI / 2));
  }
  const { shape, radius, height } = primitive;
  const wide = radius * widening;
  const length = shape === 'capsule' ? height - 2 * radius : height;
  if (length > 0)
    body.addShape(
      new Cylinder(shape === 'cone' ? wide * TIP_SHARE : wide, wide, length, sides),
      above(height / 2),
    );
  if (shape === 'capsule')
    for (const centre of [radius, height - radius]) body.addShape(new Sphere(radius), above(centre));
  return body;
}

/** Where the primitive now is, for a body made with this `origin`. */
export function frameOf(body: Body, origin: Vec3): Transform {
  const [x, y, z] = [Vec3.UNIT_X, Vec3.UNIT_Y, Vec3.UNIT_Z].map((axis) =>
    toVector(body.quaternion.vmult(axis)),
  );
  return [x, y, z, toVector(body.pointToWorldFrame(origin))];
}
