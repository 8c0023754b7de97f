import { type Quaternion, rotate, setQuaternion } from '../../protocol/geometry/quaternion.js';
import { IDENTITY, inverted, type Transform } from '../../protocol/geometry/transform.js';
import { add, cross, scale, subtract, type Vector } from '../../protocol/geometry/vector.js';
import type { LooseBody, PlantPush } from '../collision/dynamics.js';
import type { Solids } from '../solids/solids.js';
import { type Collider, collidersOf, type Placing } from './contact/collider.js';
import type { Contact } from './contact/contact.js';
import { ZERO } from './statics/constraint.js';
import { rowOf, setRow } from './statics/matrix.js';
import { Member } from './statics/member.js';
import { Part, type Pose, Skeleton } from './statics/skeleton.js';

/**
 * A loose obstacle among the plants. cannon-es moves it for a short time, and the plants then hold it back against its
 * inertia. That is an implicit step, so the stiffest trunk cannot make it unstable.
 */
export class LooseMember {
  readonly member: Member;
  readonly collider: Collider;
  private readonly skeleton: Skeleton;

  constructor(
    private body: LooseBody,
    solids: Solids,
  ) {
    const skeleton = (this.skeleton = new Skeleton(~body.index, 1, ZERO));
    skeleton.parent[0] = -1;
    skeleton.part[0] = Part.LooseBody;
    skeleton.span = body.radius;
    skeleton.pose.progress = 1;
    this.put(body.position, body.rotation);
    this.member = new Member(skeleton);
    const [collider] = collidersOf(body.form, String(body.index), solids);
    this.collider = {
      ...collider,
      skeleton,
      motion: (_, isTrial) => placingOf(isTrial ? skeleton.trial : skeleton.pose),
    };
  }

  /** `body` is where it has gone in these seconds. */
  follow(body: LooseBody, seconds: number): void {
    const { position, rotation, mass, inertia, force, torque } = (this.body = body);
    const stiffness = mass / seconds ** 2;
    this.skeleton.inertia = {
      position,
      rotation,
      force,
      torque,
      stiffness,
      angularStiffness: scale(inertia, 1 / seconds ** 2),
    };
  }

  present(): LooseBody {
    const { pose } = this.skeleton;
    return { ...this.body, position: rowOf(pose.start, 0), rotation: pose.turn(0) };
  }

  /** What the plants have made of its move, if they touch it or did. */
  push(contacts: Iterable<Contact>): PlantPush | undefined {
    const { body, skeleton } = this;
    let [force, torque] = [ZERO, ZERO];
    for (const contact of contacts) {
      force = subtract(force, contact.force);
      torque = add(torque, cross(contact.force, contact.b?.arm ?? ZERO));
    }
    if ([...force, ...body.force].some((value) => value !== 0))
      return {
        index: body.index,
        position: rowOf(skeleton.pose.start, 0),
        rotation: skeleton.pose.turn(0),
        force,
        torque,
      };
    this.put(body.position, body.rotation);
    return undefined;
  }

  private put(position: Vector, rotation: Quaternion): void {
    const { pose } = this.skeleton;
    setQuaternion(pose.rotation, 0, rotation);
    for (const points of [pose.start, pose.end]) setRow(points, 0, position);
  }
}

function placingOf(pose: Pose): Placing {
  const [x, y, z] = IDENTITY.map((axis) => rotate(pose.turn(0), axis));
  const toScene: Transform = [x, y, z, rowOf(pose.start, 0)];
  return { toScene, toOwn: inverted(toScene) };
}
