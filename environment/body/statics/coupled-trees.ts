// Where stems touch each other or a loose body, their links form loops, which a tree's two passes cannot hold. Each held
// link is then a node with six unknowns, its joint is a very stiff spring, and a sparse factoring solves for all.

import { cross, scale, subtract, type Vector } from '../../../protocol/geometry/vector.js';
import { BlockCholesky } from './block-cholesky.js';
import type { Constraint, Response, Site } from './constraint.js';
import { minimumDegreeOrder } from './elimination-order.js';
import { type HeldLinks, shiftOf } from './held-links.js';
import { addCross, addVector } from './matrix.js';
import type { Member } from './member.js';
import type { Skeleton } from './skeleton.js';

/** A joint is so much stiffer than any constraint that it carries. It starts with its load, so at rest it is not stretched at all. */
const JOINT_FIRMNESS = 3e3;

const [own, theirs, skew, moment] = [6, 6, 9, 3].map((length) => new Float64Array(length));

export class CoupledTrees implements HeldLinks {
  private readonly system: BlockCholesky;
  /** For each skeleton's held links. */
  private readonly places = new Map<Skeleton, Map<number, number>>();
  private readonly memberAt: Member[] = [];
  private readonly early: number;
  /** What is left when the links between the constraints have been eliminated, which is done once. */
  private readonly kept: { blocks: Float64Array; right: Float64Array };
  private readonly unstable?: Member;
  private readonly step: Float64Array;

  constructor(
    private readonly members: readonly Member[],
    private readonly constraints: readonly Constraint[],
  ) {
    let count = 0;
    for (const { skeleton, system } of members)
      this.places.set(skeleton, new Map(system.held.map((link) => [link, count++])));
    const edges = constraints.flatMap(({ a, b }) => (b ? [this.placeOf(a), this.placeOf(b)] : []));
    for (const [{ parent }, nodes] of this.places)
      for (const [link, node] of nodes)
        if (parent[link] >= 0) edges.push(node, nodes.get(parent[link]) as number);
    const firmness = new Float64Array(count);
    for (const { a, b, stiffness } of constraints)
      for (const site of b ? [a, b] : [a])
        firmness[this.placeOf(site)] = Math.max(firmness[this.placeOf(site)], stiffness);

    const { placeOf, later, early } = minimumDegreeOrder(count, edges, (node) => firmness[node] === 0);
    this.system = new BlockCholesky(later);
    this.early = early;
    this.step = new Float64Array(6 * count);
    for (const member of members) {
      const nodes = this.places.get(member.skeleton) as Map<number, number>;
      for (const link of member.system.held.toReversed()) {
        const [node, below] = [nodes.get(link) as number, nodes.get(member.skeleton.parent[link])];
        if (below !== undefined) firmness[below] = Math.max(firmness[below], firmness[node]);
        this.addLink(
          member,
          link,
          placeOf[node],
          below === undefined ? -1 : placeOf[below],
          JOINT_FIRMNESS * firmness[node],
        );
        this.memberAt[placeOf[node]] = member;
      }
      for (const [link, node] of nodes) nodes.set(link, placeOf[node]);
    }
    this.unstable = this.memberAt[this.system.eliminate(0, early)];
    this.kept = {
      blocks: this.system.blocks.slice(this.system.at(early)),
      right: this.system.right.slice(6 * early),
    };
  }

  solve(responses: readonly Response[], forces: readonly Vector[]): Vector[] | Member {
    const { system, early, constraints, memberAt } = this;
    if (this.unstable) return this.unstable;
    system.blocks.set(this.kept.blocks, system.at(early));
    system.right.set(this.kept.right, 6 * early);
    constraints.forEach((constraint, i) => this.addConstraint(constraint, responses[i], forces[i]));
    const failed = system.eliminate(early, memberAt.length);
    if (failed >= 0) return memberAt[failed];
    system.substitute(early, memberAt.length);
    const shiftAt = (site: Site): Vector => shiftOf(system.right, this.placeOf(site), site.arm);
    return constraints.map(({ a, b }) => (b ? subtract(shiftAt(a), shiftAt(b)) : shiftAt(a)));
  }

  blend(share: number): void {
    const { step, system } = this;
    for (let at = 6 * this.early; at < step.length; at++) step[at] += share * (system.right[at] - step[at]);
  }

  finish(): void {
    const { system, early } = this;
    system.right.set(this.step.subarray(6 * early), 6 * early);
    system.substitute(0, early);
    for (const { skeleton, step } of this.members)
      for (const [link, place] of this.places.get(skeleton) ?? [])
        for (let k = 0; k < 6; k++) step[6 * link + k] = system.right[6 * place + k];
  }

  private placeOf({ skeleton, link }: Site): number {
    return this.places.get(skeleton)?.get(link) as number;
  }

  private addConstraint({ a, b, stiffness }: Constraint, { axes, shares }: Response, force: Vector): void {
    const { system } = this;
    const [place, other] = [this.placeOf(a), b ? this.placeOf(b) : -1];
    axes.forEach((axis, k) => {
      setLever(own, a.arm, axis);
      if (b) setLever(theirs, b.arm, axis);
      this.addSpring(place, other, stiffness * shares[k]);
    });
    addVector(system.right, 2 * place, force);
    addVector(system.right, 2 * place + 1, cross(a.arm, force));
    if (!b) return;
    addVector(system.right, 2 * other, scale(force, -1));
    addVector(system.right, 2 * other + 1, cross(force, b.arm));
  }

  /** It resists `own` times the first's motion, less `theirs` times the other's. */
  private addSpring(place: number, other: number, stiffness: number): void {
    this.system.addOuter(place, place, own, own, stiffness);
    if (other < 0) return;
    this.system.addOuter(other, other, theirs, theirs, stiffness);
    this.system.addOuter(place, other, own, theirs, -stiffness);
  }

  private addLink(member: Member, link: number, place: number, below: number, firmness: number): void {
    const { blocks, right } = this.system;
    const { skeleton, loads, system: tree } = member;
    addTurning(blocks, this.system.at(place), tree.ownC, 9 * link, 1);
    for (let k = 0; k < 6; k++) right[6 * place + k] += tree.ownWrench[6 * link + k];
    for (let axis = 0; axis < 3; axis++) {
      const along: Vector = [Number(axis === 0), Number(axis === 1), Number(axis === 2)];
      setLever(own, [0, 0, 0], along);
      setLever(theirs, [loads.arm[3 * link], loads.arm[3 * link + 1], loads.arm[3 * link + 2]], along);
      this.addSpring(place, below, skeleton.inertia?.stiffness ?? firmness);
      right[6 * place + axis] -= loads.carried[6 * link + axis];
      if (below >= 0) right[6 * below + axis] += loads.carried[6 * link + axis];
    }
    if (below >= 0) addCross(right, 6 * below + 3, loads.arm, 3 * link, loads.carried, 6 * link);
    this.addJoint(member, link, place, below, skeleton.inertia ? Infinity : firmness * skeleton.span ** 2);
  }

  /** A joint that is stiffer than `most` would drown the rest in rounding. It is softened, and its misfit with it. */
  private addJoint({ loads }: Member, link: number, place: number, below: number, most: number): void {
    const { system } = this;
    const { blocks, right } = system;
    const { jointStiffness, jointMoment, carried } = loads;
    const share = Math.min(1, most / jointStiffness[9 * link]);
    for (let k = 0; k < 3; k++) {
      moment[k] = carried[6 * link + 3 + k] + share * (jointMoment[3 * link + k] - carried[6 * link + 3 + k]);
      right[6 * place + 3 + k] -= moment[k];
      if (below >= 0) right[6 * below + 3 + k] += moment[k];
    }
    addTurning(blocks, system.at(place), jointStiffness, 9 * link, share);
    if (below < 0) return;
    addTurning(blocks, system.at(below), jointStiffness, 9 * link, share);
    const across = system.at(Math.min(place, below), Math.max(place, below));
    addTurning(blocks, across, jointStiffness, 9 * link, -share);
    loads.setMomentCross(skew, link);
    addTurning(blocks, across, skew, 0, place < below ? -0.5 : 0.5);
  }
}

function setLever(out: Float64Array, arm: Vector, direction: Vector): void {
  const lever = cross(arm, direction);
  for (let k = 0; k < 3; k++) {
    out[k] = direction[k];
    out[3 + k] = lever[k];
  }
}

/** Adds a 3 × 3 matrix to the part of a block that is about turns. */
function addTurning(blocks: Float64Array, at: number, matrix: Float64Array, i: number, factor: number): void {
  for (let row = 0; row < 3; row++)
    for (let k = 0; k < 3; k++) blocks[at + 21 + 6 * row + k] += factor * matrix[i + 3 * row + k];
}
