import {
  Body,
  Box,
  type ContactEquation,
  Cylinder,
  Quaternion,
  type Shape as Form,
  Sphere,
  Vec3,
  World,
} from 'cannon-es';
import type { Vector } from '../../protocol/vector.js';
import type { Primitive } from '../shapes/shape.js';
import type { Contact } from './solid.js';

/** cannon-es has no round cylinder, so a prism stands in for one, with its faces touching the true surface. */
const PRISM_SIDES = 8;
const PRISM_WIDENING = 1 / Math.cos(Math.PI / PRISM_SIDES);
/** A cone's tip keeps this share of its radius, since a face without area has no normal. */
const TIP_SHARE = 1e-4;

export const toVector = ({ x, y, z }: Vec3): Vector => [x, y, z];

/**
 * The cannon-es world of obstacles and pruning volumes. Stems are never added to it, because a step of
 * the world is quadratic in its bodies: one probe sphere goes to the narrowphase with one body at a time.
 */
export class Physics {
  private readonly world = new World();
  private readonly probeForm = new Sphere(1);
  private readonly probe = new Body({ mass: 1, shape: this.probeForm });
  private readonly contacts: ContactEquation[] = [];

  add(shape: Primitive): Body {
    const body = new Body({ type: Body.STATIC, position: new Vec3(...shape.at) });
    body.addShape(...formOf(shape));
    this.world.addBody(body);
    return body;
  }

  /** The deepest contact of a sphere with the body. The narrowphase finds none if the centre is inside. */
  sphereContact(body: Body, centre: Vector, radius: number): Contact | undefined {
    const { probe, probeForm, contacts } = this;
    probe.position.set(...centre);
    probeForm.radius = radius;
    probeForm.updateBoundingSphereRadius();
    if (body.shapes[0] instanceof Cylinder) turnFaceToward(body, probe.position);

    const spare = contacts.splice(0);
    this.world.narrowphase.getContacts([probe], [body], this.world, contacts, spare, [], []);
    let deepest: Contact | undefined;
    for (const { bi, bj, ri, rj, ni } of contacts) {
      const depth = bi.position.vadd(ri).vsub(bj.position.vadd(rj)).dot(ni);
      if (depth > (deepest?.depth ?? 0))
        deepest = { depth, normal: toVector(ni.scale(bi === probe ? -1 : 1)) };
    }
    return deepest;
  }
}

function formOf(shape: Primitive): [form: Form, offset: Vec3] {
  if (shape.shape === 'sphere') return [new Sphere(shape.radius), new Vec3()];
  if (shape.shape === 'box')
    return [new Box(new Vec3(...shape.size).scale(0.5)), new Vec3(0, shape.size[1] / 2, 0)];
  const radius = shape.radius * PRISM_WIDENING;
  const top = shape.shape === 'cone' ? radius * TIP_SHARE : radius;
  return [new Cylinder(top, radius, shape.height, PRISM_SIDES), new Vec3(0, shape.height / 2, 0)];
}

/** Spins the prism about its axis until its first face looks at the point, which makes the contact exact. */
function turnFaceToward(body: Body, point: Vec3): void {
  const { x, z } = body.pointToLocalFrame(point);
  body.shapeOrientations[0] = new Quaternion().setFromAxisAngle(
    Vec3.UNIT_Y,
    Math.atan2(x, z) + Math.PI / PRISM_SIDES,
  );
}
