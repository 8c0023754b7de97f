import { Body, type ContactEquation, Cylinder, Quaternion, Sphere, Vec3, World } from 'cannon-es';
import { toVector, type Vector } from '../../protocol/geometry/vector.js';
import type { Convex } from '../shapes/form.js';
import { bodyOf } from './bodies.js';
import type { Contact } from './solid.js';

/** Its faces touch the true surface. */
const PRISM = { sides: 8, widening: 1 / Math.cos(Math.PI / 8) };

/**
 * The cannon-es world of obstacles and pruning volumes. Stems are never added to it, because a step of
 * the world is quadratic in its bodies: one probe sphere goes to the narrowphase with one body at a time.
 */
export class Physics {
  private readonly world = new World();
  private readonly probeForm = new Sphere(1);
  private readonly probe = new Body({ mass: 1, shape: this.probeForm });
  private readonly contacts: ContactEquation[] = [];

  add(form: Convex): Body {
    const body = bodyOf(form, PRISM);
    this.world.addBody(body);
    return body;
  }

  remove(body: Body): void {
    this.world.removeBody(body);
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

/** Spins the prism about its axis until its first face looks at the point, which makes the contact exact. */
function turnFaceToward(body: Body, point: Vec3): void {
  const { x, z } = body.pointToLocalFrame(point);
  body.shapeOrientations[0] = new Quaternion().setFromAxisAngle(
    Vec3.UNIT_Y,
    Math.atan2(x, z) + Math.PI / PRISM.sides,
  );
}
