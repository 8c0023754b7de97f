import { add, cross, type Vector } from '../../../protocol/geometry/vector.js';
import type { Constraint, Response } from './constraint.js';
import { rowOf } from './matrix.js';
import type { Member } from './member.js';

/** The equations of the links that constraints hold, with the free branches already eliminated. */
export interface HeldLinks {
  /**
   * Solves with each constraint as springs of this response, which push with `forces` where nothing has shifted. Gives
   * how far each constraint's `a` then shifts against its `b`, or a member that is not stable.
   */
  solve(responses: readonly Response[], forces: readonly Vector[]): Vector[] | Member;
  /** Moves the step this share of the way to the last solution. */
  blend(share: number): void;
  /** Leaves the step in the members, for their held links. */
  finish(): void;
}

/** How the point at this arm moves. A motion has two rows for each link: the shift of its start, and its turn. */
export const shiftOf = (motion: Float64Array, link: number, arm: Vector): Vector =>
  add(rowOf(motion, 2 * link), cross(rowOf(motion, 2 * link + 1), arm));

/** One skeleton that is held only by things that do not give. Its tree's two passes solve it. */
export function loneTree(member: Member, constraints: readonly Constraint[]): HeldLinks {
  const { system, step } = member;
  return {
    solve(responses, forces) {
      system.release();
      constraints.forEach(({ a: { link, arm }, stiffness }, i) =>
        responses[i].axes.forEach((axis, k) =>
          system.addSpring(link, arm, axis, stiffness * responses[i].shares[k]),
        ),
      );
      if (!system.factor()) return member;
      system.solve(constraints.map(({ a: { link, arm } }, i) => ({ link, arm, force: forces[i] })));
      return constraints.map(({ a: { link, arm } }) => shiftOf(system.motion, link, arm));
    },
    blend(share) {
      for (const link of system.held)
        for (let at = 6 * link; at < 6 * link + 6; at++) step[at] += share * (system.motion[at] - step[at]);
    },
    finish() {},
  };
}
