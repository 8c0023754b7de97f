import { mix } from '../../../protocol/geometry/vector.js';
import { type Constraint, pushesOf } from './constraint.js';
import type { Weather } from './loads.js';
import { LEAST_DAMPING, type Member, MOST_TURN } from './member.js';
import { findStep } from './newton-step.js';
import { advance, judge } from './step-control.js';
import type { Skeleton } from './skeleton.js';

/** What holds skeletons back. */
export interface Restraints {
  posesChanged(): void;
  /** The constraints on these, about their present poses. */
  constraintsOn(members: readonly Member[]): Constraint[];
  /**
   * Follows these from their poses to their trials. Gives the skeletons whose constraints must change for that, and for
   * those that would pass through something, the share of the way that is safe.
   */
  sweep(
    members: readonly Member[],
    planned: readonly Constraint[],
  ): { changed: Set<Skeleton>; safeShares: Map<Skeleton, number> };
  /** The most that a link may shift in an iteration, and the most that the step's growth may go on. */
  limitsOf(skeleton: Skeleton): { shift: number; stride: number };
  /** Called when their skeletons have all but stopped. Gives whether these are met, and tightens ties that are not. */
  areMet(constraints: readonly Constraint[]): boolean;
}

/** Members that touch, and so take one step together. */
interface Island {
  members: Member[];
  constraints: Constraint[];
}

/** How often one iteration's step is found again, with the contacts that it would make. */
const MOST_PLANS = 5;
const MOST_RETREATS = 12;
const [LIMP_DAMPING, HOPELESS_DAMPING] = [0.25, 1e12];

/** Finds the stable rest shapes of skeletons by damped Newton steps, from the poses that they have. */
export class Equilibrium {
  private readonly memberOf: Map<Skeleton, Member>;
  private readonly moving = new Set<Member>();
  private readonly loaded = new Set<Member>();
  private readonly unsettled = new Set<Member>();

  constructor(
    members: readonly Member[],
    private readonly restraints: Restraints,
    private readonly weather: Weather,
  ) {
    this.memberOf = new Map(members.map((member) => [member.skeleton, member]));
  }

  /** Moves these, and all that they come to touch. Gives the members that found no rest; they keep their last sound pose. */
  settle(members: readonly Member[]): Set<Member> {
    this.unsettled.clear();
    for (const member of this.memberOf.values())
      Object.assign(member, { iterations: 0, stalls: 0, isWaiting: false, mostTurn: MOST_TURN });
    for (const member of members) {
      member.stride = this.restraints.limitsOf(member.skeleton).stride;
      this.moving.add(member);
    }
    while (this.moving.size > 0) this.iterate();
    this.restraints.posesChanged();
    return this.unsettled;
  }

  /** Works out the forces in a member that has come to rest. */
  updateLoads(member: Member, constraints = this.restraints.constraintsOn([member])): void {
    const pushes = pushesOf(constraints);
    member.loads.update(this.weather, pushes.get(member.skeleton) ?? []);
  }

  private iterate(): void {
    this.loaded.clear();
    this.restraints.posesChanged();
    let islands: Island[] = [];
    let safeShares = new Map<Skeleton, number>();
    let changed: Set<Skeleton> | undefined;
    for (let plan = 0; plan < MOST_PLANS && changed?.size !== 0; plan++) {
      islands = this.islands();
      const due = islands.filter(({ members }) =>
        members.some((member) => !this.loaded.has(member) || changed?.has(member.skeleton)),
      );
      for (const island of due) this.plan(island);
      ({ changed, safeShares } = this.restraints.sweep(
        [...this.moving],
        due.flatMap(({ constraints }) => constraints),
      ));
    }
    const retreated = new Set<Island>();
    for (let retreat = 0; safeShares.size > 0; retreat++) {
      for (const island of islands) {
        const safe = island.members.reduce(
          (least, { skeleton }) => Math.min(least, safeShares.get(skeleton) ?? 1),
          1,
        );
        if (safe === 1) continue;
        retreated.add(island);
        for (const member of island.members)
          member.tryShare(retreat < MOST_RETREATS ? member.share * Math.min(safe, 0.7) : 0);
      }
      if (retreat > MOST_RETREATS + islands.length) break;
      ({ safeShares } = this.restraints.sweep([...this.moving], []));
    }
    for (const island of islands) this.conclude(island, retreated.has(island));
  }

  /** A member at rest joins in as soon as a moving one is coupled to it. */
  private islands(): Island[] {
    let constraints: Constraint[] = [];
    for (let known = -1; known < this.moving.size;) {
      known = this.moving.size;
      constraints = this.restraints.constraintsOn([...this.moving]);
      for (const { a, b } of constraints)
        if (b) this.moving.add(this.member(a.skeleton)).add(this.member(b.skeleton));
    }
    const islandOf = new Map(
      [...this.moving].map((member): [Skeleton, Island] => [
        member.skeleton,
        { members: [member], constraints: [] },
      ]),
    );
    for (const { a, b } of constraints) {
      const [own, other] = [a, b ?? a].map(({ skeleton }) => islandOf.get(skeleton) as Island);
      if (own === other) continue;
      const [small, large] = own.members.length < other.members.length ? [own, other] : [other, own];
      for (const member of small.members) {
        islandOf.set(member.skeleton, large);
        large.members.push(member);
      }
    }
    for (const constraint of constraints) islandOf.get(constraint.a.skeleton)?.constraints.push(constraint);
    return [...new Set(islandOf.values())];
  }

  private plan({ members, constraints }: Island): void {
    const pushes = pushesOf(constraints);
    for (const member of members.filter((each) => !this.loaded.has(each))) {
      member.loads.update(this.weather, pushes.get(member.skeleton) ?? []);
      member.step.fill(0);
      member.isUnstable = false;
      this.loaded.add(member);
    }
    for (;;) {
      const unstable = findStep(members, constraints);
      if (unstable) {
        if (unstable.damping > HOPELESS_DAMPING) return this.stop(members);
        // Where the factoring fails need not be where the fault is.
        for (const member of unstable.damping > LIMP_DAMPING
          ? members.filter(({ damping }) => damping <= unstable.damping)
          : [unstable]) {
          member.isUnstable = true;
          member.damping *= 3;
        }
        continue;
      }
      for (const member of members) member.measureStep();
      // A limp link has next to nothing to stop it, and would leave the others no share of the step.
      const limp = members.filter(
        (member) => member.damping < LIMP_DAMPING && !(member.turn < 8 * MOST_TURN),
      );
      if (limp.length === 0) break;
      for (const member of limp) member.damping = 4 * LIMP_DAMPING;
    }
    const share = members.reduce((least, member) => {
      const { turn, shift } = member;
      return Math.min(least, member.mostTurn / turn, this.restraints.limitsOf(member.skeleton).shift / shift);
    }, 1);
    if (!(share > 0)) return this.stop(members);
    for (const member of members) member.tryShare(share);
    // Growth moves links too.
    const excess = members.reduce(
      (most, { move, skeleton }) => Math.max(most, move / this.restraints.limitsOf(skeleton).shift),
      0,
    );
    if (excess > 2) for (const member of members) member.tryShare(share / excess);
  }

  /** No step has been found. */
  private stop(members: readonly Member[]): void {
    for (const member of members) {
      member.step.fill(0);
      member.tryShare(0);
      member.stalls = Infinity;
    }
  }

  private conclude({ members, constraints }: Island, hasRetreated: boolean): void {
    const verdict = judge(members, constraints, hasRetreated, () => this.restraints.areMet(constraints));
    if (verdict.isUnchanged) for (const member of members) member.reject();
    else {
      for (const constraint of constraints)
        constraint.force = mix(constraint.force, constraint.planned, members[0].share);
      advance(members, verdict);
    }
    for (const member of members) {
      member.iterations++;
      member.stride = Math.min(member.stride, this.restraints.limitsOf(member.skeleton).stride);
      if (verdict.isAtRest || verdict.isHopeless) this.moving.delete(member);
      if (verdict.isAtRest || !verdict.isHopeless) continue;
      this.unsettled.add(member);
      member.damping = LEAST_DAMPING;
    }
  }

  private member(skeleton: Skeleton): Member {
    return this.memberOf.get(skeleton) as Member;
  }
}
