// When members that touch have come to rest, and how bold their next iteration is. The energy is no guide, since
// friction and wind have none.

import { rotate } from '../../../protocol/geometry/quaternion.js';
import type { Vector } from '../../../protocol/geometry/vector.js';
import type { Constraint } from './constraint.js';
import { LEAST_DAMPING, type Member, MOST_TURN } from './member.js';

const [MOST_ITERATIONS, MOST_STALLS] = [1500, 30];
/** At rest no link moves by more than this share of the skeleton's span. With constraints it takes longer, so less is asked. */
const [ACCURACY, CONTACT_ACCURACY] = [1e-6, 1e-5];
/** Friction lets a shape creep on for long. What is asked eases with the iterations, to this many times as much. */
const [EASING_ITERATIONS, MOST_EASING] = [15, 10];
/** After these a step's bound grows back more slowly, so that a swing between two contacts dies out. */
const PATIENT_ITERATIONS = 60;
const TINY_TURN = 1e-4;
const MOST_DAMPING = 16;
/** In the frame of the skeleton's base, so that it turns with the scene; and along no axis of a model. */
const NUDGE: Vector = [0.008, 0.003, 0.005];
const MOST_NUDGES = 2;

/** Of one iteration's trial. */
export interface Verdict {
  iterations: number;
  /** Whether the trial was shortened, to keep something from passing through another. */
  hasRetreated: boolean;
  /** Whether a constraint is far from met, or is not met though nothing moves. */
  isDeep: boolean;
  isJammed: boolean;
  /** Those that stand in a balance that is not stable, and need a nudge. */
  tipping: Member[];
  isAtRest: boolean;
  /** They were at rest already. They keep their bits, so that what was derived from them stays good. */
  isUnchanged: boolean;
  isHopeless: boolean;
}

export function judge(
  members: readonly Member[],
  constraints: readonly Constraint[],
  hasRetreated: boolean,
  areMet: () => boolean,
): Verdict {
  const iterations = members.reduce((most, member) => Math.max(most, member.iterations), 0);
  const accuracy =
    constraints.length > 0
      ? CONTACT_ACCURACY * Math.min(MOST_EASING, 1 + iterations / EASING_ITERATIONS)
      : ACCURACY;
  const isSlow = (times: number): boolean =>
    !hasRetreated &&
    members.every(
      ({ move, damping, skeleton }) =>
        skeleton.trial.progress === 1 && move * (1 + damping) <= times * accuracy * skeleton.span,
    );
  const isStill =
    isSlow(1) && members.every(({ damping, isUnstable }) => damping === LEAST_DAMPING || isUnstable);
  const isMet = isSlow(100) && areMet();
  const isDeep = constraints.some((constraint) => constraint.isDeep);
  const isJammed = isStill && !isMet;

  // A stem that is pushed along its length can give way only by buckling.
  const isPressed = hasRetreated || isDeep || isJammed;
  const mayTip = isSlow(10);
  const tipping = members.filter(
    ({ isUnstable, nudges, turn }) =>
      isUnstable && (isPressed ? turn < NUDGE[1] : mayTip && nudges < MOST_NUDGES),
  );
  const isAtRest =
    isStill && isMet && tipping.length === 0 && members.every(({ stalls }) => stalls < Infinity);
  return {
    ...{ iterations, hasRetreated, isDeep, isJammed, tipping, isAtRest },
    isUnchanged:
      isAtRest && iterations === 0 && members.every(({ skeleton }) => skeleton.pose.progress === 1),
    isHopeless: iterations >= MOST_ITERATIONS || members.some(({ stalls }) => stalls > MOST_STALLS),
  };
}

/** Has the members take their trial poses, and sets the bounds of their next step. */
export function advance(members: readonly Member[], verdict: Verdict): void {
  const [{ share }] = members;
  const { hasRetreated, isDeep, isJammed, tipping } = verdict;
  const turn = share * members.reduce((most, member) => Math.max(most, member.turn), 0);
  const mostTurn = nextBound(members, turn, verdict);
  const isStalled = (hasRetreated && share < 1e-3) || isJammed || (isDeep && turn < NUDGE[1]);
  for (const member of members) {
    member.mostTurn = mostTurn;
    // Damping shortens a step where it is too long, and leaves the rest of it. A tiny step has no use for it.
    if (share === 1 || member.turn < 0.3 * mostTurn || mostTurn < TINY_TURN)
      member.damping = Math.max(LEAST_DAMPING, member.damping / 6);
    else if (share < 0.3)
      member.damping = Math.max(member.damping, Math.min(MOST_DAMPING, 3 * member.damping));
    member.stride = Math.max(1e-3, member.stride * (hasRetreated ? Math.max(0.5, 2 * share) : 2));
    member.isWaiting = isDeep;
    member.stalls = isStalled ? member.stalls + 1 : 0;
    member.nudge = undefined;
  }
  for (const member of tipping) {
    member.nudge = rotate(member.skeleton.pose.turn(0), NUDGE);
    member.nudges++;
  }
}

/** It is halved when a move undoes most of the last one. */
function nextBound(
  members: readonly Member[],
  turn: number,
  { iterations, hasRetreated, isDeep, isJammed }: Verdict,
): number {
  const moves = members.map((member) => member.accept());
  const undone =
    -moves.reduce((sum, { along }) => sum + along, 0) / (moves.reduce((sum, { last }) => sum + last, 0) || 1);
  const bound = members.reduce((least, { mostTurn }) => Math.min(least, mostTurn), MOST_TURN);
  if (isJammed || isDeep) return Math.max(bound, MOST_TURN / 20);
  if (undone > 0.5) return Math.max(1e-7, turn / 2);
  if (hasRetreated) return Math.min(MOST_TURN, Math.max(1.5 * turn, bound / 2, MOST_TURN / 20));
  return undone > 0 ? bound : Math.min(MOST_TURN, (iterations < PATIENT_ITERATIONS ? 1.5 : 1.15) * bound);
}
