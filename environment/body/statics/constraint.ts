import { addScaled, dot, scale, type Vector } from '../../../protocol/geometry/vector.js';
import type { Push } from './loads.js';
import type { Skeleton } from './skeleton.js';

export const ZERO: Vector = [0, 0, 0];

/** A point of a link, at an arm from its start. */
export interface Site {
  skeleton: Skeleton;
  link: number;
  arm: Vector;
}

/** Near a given trial force, a constraint passes on `shares[k]` of its part along `axes[k]`. The axes are at right angles. */
export interface Response {
  axes: readonly Vector[];
  shares: readonly number[];
}

export const SLACK: Response = { axes: [], shares: [] };

/** A contact or a tie, as straight lines about the present pose. Its force acts on `a`, and the opposite on `b`. */
export interface Constraint {
  readonly a: Site;
  /** Absent if the other side does not give way. */
  readonly b?: Site;
  readonly stiffness: number;
  /** Whether it is so far from being met that growth must wait for it. */
  readonly isDeep?: boolean;
  /** What it has pushed with so far, and what the step that is being tried would make of that. */
  force: Vector;
  planned: Vector;
  /** What a spring would push with, if `a` shifted so far against `b`. */
  trialForce(shift: Vector): Vector;
  responseTo(trialForce: Vector): Response;
}

export function passedOn({ axes, shares }: Response, trialForce: Vector): Vector {
  let force = ZERO;
  for (let k = 0; k < axes.length; k++)
    force = addScaled(force, axes[k], shares[k] * dot(axes[k], trialForce));
  return force;
}

export const limited = (constraint: Constraint, trialForce: Vector): Vector =>
  passedOn(constraint.responseTo(trialForce), trialForce);

/** Each skeleton's share of the constraints' forces. */
export function pushesOf(constraints: readonly Constraint[]): Map<Skeleton, Push[]> {
  const pushes = new Map<Skeleton, Push[]>();
  const add = ({ skeleton, link, arm }: Site, force: Vector): void => {
    if (!pushes.has(skeleton)) pushes.set(skeleton, []);
    pushes.get(skeleton)?.push({ link, arm, force });
  };
  for (const { a, b, force } of constraints) {
    add(a, force);
    if (b) add(b, scale(force, -1));
  }
  return pushes;
}
