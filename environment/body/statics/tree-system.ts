// The equations of one Newton step, solved exactly in two passes, as in Featherstone's articulated-body method.
// A link's motion is two rows: the shift v of its start, and its turn ω. All that a joint carries resists with
//   ½ vᵀA v + vᵀB ω + ½ ωᵀC ω.
// The joint's own turn is eliminated from that, and what is left is added to the parent. A and B are zero unless
// something holds the link or what it carries, so the other links are eliminated once, by C alone.

import { cross, scale, type Vector } from '../../../protocol/geometry/vector.js';
import type { Loads, Push } from './loads.js';
import {
  addApplied,
  addCross,
  addIdentity,
  addMatrix,
  addOuter,
  addVector,
  copyMatrix,
  invertDefinite,
  setCross,
  setProduct,
  setTransposed,
  subtractApplied,
  subtractProduct,
  subtractTransposed,
  symmetrise,
} from './matrix.js';
import type { Skeleton } from './skeleton.js';

const [coupling, shift, work] = [0, 0, 0].map(() => new Float64Array(9));

export class TreeSystem {
  /** The links that are held, or carry one that is, in their order. */
  held: number[] = [];
  /** What the last `solve` gave, for the held links. */
  readonly motion: Float64Array;
  private readonly isHeld: Uint8Array;
  private readonly a: Float64Array;
  private readonly b: Float64Array;
  private readonly c: Float64Array;
  /** The inverse of C plus the joint's stiffness, and how the joint turns back for the link's shift and for its parent's turn. */
  private readonly pivot: Float64Array;
  private readonly shiftGain: Float64Array;
  private readonly turnGain: Float64Array;
  /** Force and moment, as `applied`. A link's moment ends up less that of its joint. */
  private readonly wrench: Float64Array;
  /** C and the wrench of a held link, with only its free branches in them. */
  readonly ownC: Float64Array;
  readonly ownWrench: Float64Array;

  constructor(
    private readonly skeleton: Skeleton,
    private readonly loads: Loads,
  ) {
    const numbers = (width: number): Float64Array => new Float64Array(width * skeleton.count);
    [this.a, this.b, this.c, this.ownC] = [9, 9, 9, 9].map(numbers);
    [this.pivot, this.shiftGain, this.turnGain] = [9, 9, 9].map(numbers);
    [this.motion, this.wrench, this.ownWrench] = [6, 6, 6].map(numbers);
    this.isHeld = new Uint8Array(skeleton.count);
  }

  /**
   * Eliminates all links but these and their ancestors. `damping` resists each link's turn by that share of its
   * leverage, and `nudge` turns it. False if the free part is not stable.
   */
  prepare(heldLinks: readonly number[], damping: number, nudge?: Vector): boolean {
    const { skeleton, loads, isHeld, ownC, ownWrench } = this;
    isHeld.fill(skeleton.inertia ? 1 : 0);
    for (const first of heldLinks)
      for (let link = first; link >= 0 && !isHeld[link]; link = skeleton.parent[link]) isHeld[link] = 1;
    ownC.set(loads.geometricStiffness);
    ownWrench.set(loads.applied);
    this.held = [];
    for (let link = skeleton.count - 1; link >= 0; link--) {
      addIdentity(ownC, 9 * link, damping * loads.leverage[link]);
      if (nudge) addVector(ownWrench, 2 * link + 1, scale(nudge, damping * loads.leverage[link]));
      if (isHeld[link]) this.held.push(link);
      else if (this.eliminateTurn(link, ownC)) this.passOn(link, ownWrench);
      else return false;
    }
    this.held.reverse();
    return true;
  }

  /** Takes away the springs of the last factoring. */
  release(): void {
    const { a, b, c, ownC } = this;
    for (const link of this.held) {
      for (let at = 9 * link; at < 9 * link + 9; at++) a[at] = b[at] = 0;
      copyMatrix(c, 9 * link, ownC, 9 * link);
    }
    if (this.skeleton.inertia) addIdentity(a, 0, this.skeleton.inertia.stiffness);
  }

  /** Holds a point of a held link along a direction. */
  addSpring(link: number, arm: Vector, direction: Vector, stiffness: number): void {
    const lever = cross(arm, direction);
    addOuter(this.a, 9 * link, direction, direction, stiffness);
    addOuter(this.b, 9 * link, direction, lever, stiffness);
    addOuter(this.c, 9 * link, lever, lever, stiffness);
  }

  /** False if the skeleton is not stable with these springs. */
  factor(): boolean {
    const { held } = this;
    for (let k = held.length - 1; k >= 0; k--) {
      if (!this.eliminateTurn(held[k], this.c)) return false;
      this.eliminateShift(held[k]);
    }
    return !this.skeleton.inertia || invertDefinite(this.a, 0);
  }

  /** The held links' motion under the loads and these pushes. */
  solve(pushes: readonly Push[]): void {
    const { held, wrench, ownWrench, motion } = this;
    for (const link of held) for (let at = 6 * link; at < 6 * link + 6; at++) wrench[at] = ownWrench[at];
    for (const { link, arm, force } of pushes) {
      addVector(wrench, 2 * link, force);
      addVector(wrench, 2 * link + 1, cross(arm, force));
    }
    for (let k = held.length - 1; k >= 0; k--) this.passOn(held[k], wrench);
    for (const link of held) this.move(link, wrench, motion);
  }

  /** Fills in the motion of the free links, from that of the held ones. */
  extend(motion: Float64Array): void {
    for (let link = 0; link < this.skeleton.count; link++)
      if (!this.isHeld[link]) this.move(link, this.ownWrench, motion);
  }

  /** Leaves in `coupling` how the joint's turn and the parent's resist each other. Rotations do not commute, which adds half the moment. */
  private eliminateTurn(link: number, c: Float64Array): boolean {
    const { pivot, turnGain, loads } = this;
    const at = 9 * link;
    symmetrise(c, at);
    copyMatrix(pivot, at, c, at);
    addMatrix(pivot, at, loads.jointStiffness, at);
    if (!invertDefinite(pivot, at)) return false;
    loads.setMomentCross(coupling, link);
    for (let k = 0; k < 9; k++) coupling[k] = c[at + k] - 0.5 * coupling[k];
    setProduct(turnGain, at, pivot, at, coupling, 0);
    subtractProduct(c, at, coupling, 0, turnGain, at);
    const parent = this.skeleton.parent[link];
    if (parent >= 0) addMatrix(c, 9 * parent, c, at);
    return true;
  }

  private eliminateShift(link: number): void {
    const { a, b, c, shiftGain } = this;
    const at = 9 * link;
    setTransposed(work, 0, b, at);
    setProduct(shiftGain, at, this.pivot, at, work, 0);
    subtractProduct(a, at, work, 0, shiftGain, at);
    subtractProduct(b, at, shiftGain, at, coupling, 0);
    symmetrise(a, at);
    const up = 9 * this.skeleton.parent[link];
    if (up < 0) return;
    // The link's shift is its parent's, less arm × the parent's turn.
    setCross(shift, 0, this.loads.arm, 3 * link);
    subtractProduct(c, up, b, at, shift, 0);
    subtractProduct(b, at, a, at, shift, 0);
    subtractProduct(c, up, shift, 0, b, at);
    addMatrix(a, up, a, at);
    addMatrix(b, up, b, at);
  }

  private passOn(link: number, wrench: Float64Array): void {
    const { loads } = this;
    const [at, up] = [6 * link, 6 * this.skeleton.parent[link]];
    if (up >= 0) for (let k = 3; k < 6; k++) wrench[up + k] += wrench[at + k];
    for (let k = 0; k < 3; k++) wrench[at + 3 + k] -= loads.jointMoment[3 * link + k];
    if (this.isHeld[link]) subtractTransposed(wrench, at, this.shiftGain, 9 * link, wrench, at + 3);
    if (up < 0) return;
    subtractTransposed(wrench, up + 3, this.turnGain, 9 * link, wrench, at + 3);
    for (let k = 0; k < 3; k++) wrench[up + k] += wrench[at + k];
    addCross(wrench, up + 3, loads.arm, 3 * link, wrench, at);
  }

  private move(link: number, wrench: Float64Array, motion: Float64Array): void {
    const [at, up] = [6 * link, 6 * this.skeleton.parent[link]];
    for (let k = 0; k < 6; k++) motion[at + k] = up < 0 ? 0 : motion[up + k];
    if (up >= 0) {
      addCross(motion, at, motion, up + 3, this.loads.arm, 3 * link);
      subtractApplied(motion, at + 3, this.turnGain, 9 * link, motion, up + 3);
    } else if (this.skeleton.inertia) addApplied(motion, at, this.a, 0, wrench, at);
    if (this.isHeld[link]) subtractApplied(motion, at + 3, this.shiftGain, 9 * link, motion, at);
    addApplied(motion, at + 3, this.pivot, 9 * link, wrench, at + 3);
  }
}
