// One Newton step of skeletons that touch. With friction as a cone it is a convex problem, after Castro, Permenter and
// Han (2023), "An unconstrained convex formulation of compliant contact". Each round guesses which constraints stick,
// slip or are slack, solves for that, and searches along the way there.

import { distance, dot, mix, norm, subtract, type Vector } from '../../../protocol/geometry/vector.js';
import { type Constraint, limited, passedOn, pushesOf, type Site, ZERO } from './constraint.js';
import { CoupledTrees } from './coupled-trees.js';
import { loneTree, shiftOf } from './held-links.js';
import type { Member } from './member.js';

const MOST_ROUNDS = 20;
/** The first guesses are taken whole, which settles many contacts at once. */
const WHOLE_ROUNDS = 3;
const FORCE_ACCURACY = 0.02;
const SHIFT_ACCURACY_METRES = 1e-7;
const HALVINGS = 24;

/** The constraints' shifts in a step, and the forces with which that step is in balance. */
interface Balance {
  shifts: Vector[];
  forces: Vector[];
}

/** Sets each member's `step` and each constraint's `planned` force, or gives a member that is not stable at its damping. */
export function findStep(members: readonly Member[], constraints: readonly Constraint[]): Member | undefined {
  const sites = pushesOf(constraints);
  for (const member of members) {
    const links = sites.get(member.skeleton)?.map(({ link }) => link) ?? [];
    if (!member.system.prepare(links, member.damping, member.nudge)) return member;
  }
  const held = constraints.some(({ b }) => b)
    ? new CoupledTrees(members, constraints)
    : loneTree(members[0], constraints);

  // Where a step was found before constraints were added, it is the first guess.
  const steps = new Map(members.map(({ skeleton, step }) => [skeleton, step]));
  const shiftAt = ({ skeleton, link, arm }: Site): Vector =>
    shiftOf(steps.get(skeleton) as Float64Array, link, arm);
  let now: Balance = {
    shifts: constraints.map(({ a, b }) => (b ? subtract(shiftAt(a), shiftAt(b)) : shiftAt(a))),
    forces: [],
  };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const responses = constraints.map((constraint, i) =>
      constraint.responseTo(constraint.trialForce(now.shifts[i])),
    );
    const forcesAt = (shiftOfEach: (i: number) => Vector): Vector[] =>
      constraints.map((constraint, i) => passedOn(responses[i], constraint.trialForce(shiftOfEach(i))));
    const shifts = held.solve(
      responses,
      forcesAt(() => ZERO),
    );
    if (!Array.isArray(shifts)) return shifts;
    const next = { shifts, forces: forcesAt((i) => shifts[i]) };
    const share = round < WHOLE_ROUNDS ? 1 : bestShare(now, next, constraints);
    now = between(now, next, share);
    held.blend(share);
    if (share === 0 || constraints.every((constraint, i) => agrees(constraint, now.shifts[i], now.forces[i])))
      break;
  }
  held.finish();
  for (const { system, step } of members) system.extend(step);
  constraints.forEach(
    (constraint, i) =>
      (constraint.planned = limited(constraint, now.forces[i]) === ZERO ? ZERO : now.forces[i]),
  );
  return undefined;
}

const between = (from: Balance, to: Balance, share: number): Balance =>
  share === 1
    ? to
    : {
        shifts: from.shifts.map((shift, i) => mix(shift, to.shifts[i], share)),
        forces: from.forces.map((force, i) => mix(force, to.forces[i], share)),
      };

/** Where the energy is least on the way. Its slope is the work of the forces that the balance has too much. */
function bestShare(from: Balance, to: Balance, constraints: readonly Constraint[]): number {
  const slope = (share: number): number =>
    constraints.reduce((sum, constraint, i) => {
      const real = limited(constraint, constraint.trialForce(mix(from.shifts[i], to.shifts[i], share)));
      const excess = subtract(mix(from.forces[i], to.forces[i], share), real);
      return sum + dot(excess, subtract(to.shifts[i], from.shifts[i]));
    }, 0);
  if (slope(1) <= 0) return 1;
  if (slope(0) >= 0) return 0;
  let [low, high] = [0, 1];
  for (let i = 0; i < HALVINGS && high - low > 0.05 * low; i++) {
    const middle = (low + high) / 2;
    if (slope(middle) < 0) low = middle;
    else high = middle;
  }
  // The far side has the contacts that stop the step, which the next guess must know of.
  return high;
}

function agrees(constraint: Constraint, shift: Vector, force: Vector): boolean {
  const real = limited(constraint, constraint.trialForce(shift));
  const leeway = real === ZERO ? 0 : SHIFT_ACCURACY_METRES * constraint.stiffness;
  return distance(real, force) <= FORCE_ACCURACY * norm(real) + leeway;
}
