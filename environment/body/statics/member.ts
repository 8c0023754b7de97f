import { addScaled, subtract, type Vector } from '../../../protocol/geometry/vector.js';
import { Loads } from './loads.js';
import { distanceAt, rowOf, setRow } from './matrix.js';
import { normaliseTurn, setTurnProduct } from './rotation.js';
import { Pose, type Skeleton } from './skeleton.js';
import { TreeSystem } from './tree-system.js';

/** Enough to hold a shape that is neither stable nor unstable, as a buckled column is about the vertical. */
export const LEAST_DAMPING = 1e-3;
/** In one iteration, in radians. */
export const MOST_TURN = 0.25;

/** Shares of what is left would never finish the growth. */
const LAST_GROWTH = 1e-4;

const smallTurn = Float64Array.of(0, 0, 0, 1);

/** A skeleton that can move, with its equations and the state of its search for rest. */
export class Member {
  readonly loads: Loads;
  readonly system: TreeSystem;
  /** Newton's step, as a TreeSystem's motion. */
  readonly step: Float64Array;
  /** The largest turn of a link in it, and the largest shift. */
  turn = 0;
  shift = 0;
  damping = LEAST_DAMPING;
  /** Whether less damping has been found not to be stable, in this iteration. */
  isUnstable = false;
  /** A small turn of all links, which takes the skeleton off a balance that is not stable. */
  nudge?: Vector;
  nudges = 0;
  /** How far a link may turn in an iteration, and how far the growth may go on. */
  mostTurn = MOST_TURN;
  stride = 1;
  isWaiting = false;
  /** The share of the step that is being tried, and how far that moves a link at most. */
  share = 1;
  move = 0;
  iterations = 0;
  /** How many of the last have got nowhere. */
  stalls = 0;
  private spare: Pose;
  /** The pose that growth alone would give in this iteration. */
  private readonly grown: Pose;
  private readonly lastMoves: Float64Array;

  constructor(readonly skeleton: Skeleton) {
    const { count } = skeleton;
    this.loads = new Loads(skeleton);
    this.system = new TreeSystem(skeleton, this.loads);
    this.step = new Float64Array(6 * count);
    this.lastMoves = new Float64Array(3 * count);
    [this.spare, this.grown] = [new Pose(count), new Pose(count)];
    this.grown.progress = -1;
  }

  /** How far the step's growth will have come after a whole iteration. */
  get nextProgress(): number {
    return Math.min(1, this.skeleton.pose.progress + (this.isWaiting ? 0 : this.stride));
  }

  /** How far growth alone moves this point of a link, in a whole iteration. */
  drift(link: number, share: number): Vector {
    const { skeleton, grown } = this;
    if (skeleton.pose.progress === 1) return [0, 0, 0];
    if (grown.progress !== this.nextProgress) {
      grown.progress = this.nextProgress;
      grown.rotation.set(skeleton.pose.rotation);
      for (let each = 0; each < skeleton.count; each++) skeleton.place(grown, each);
    }
    return subtract(grown.point(link, share), skeleton.pose.point(link, share));
  }

  /** After `step` has changed. */
  measureStep(): void {
    const { step } = this;
    let angle = 0;
    let shift = 0;
    for (let at = 0; at < step.length; at += 6) {
      shift = Math.max(shift, step[at] ** 2 + step[at + 1] ** 2 + step[at + 2] ** 2);
      angle = Math.max(angle, step[at + 3] ** 2 + step[at + 4] ** 2 + step[at + 5] ** 2);
    }
    this.turn = Math.sqrt(angle);
    this.shift = Math.sqrt(shift);
  }

  /** Makes the skeleton's trial pose. */
  tryShare(share: number): void {
    const { skeleton, step, spare: trial } = this;
    const { pose } = skeleton;
    this.share = share;
    trial.progress =
      share === 1 ? this.nextProgress : pose.progress + share * (this.nextProgress - pose.progress);
    if (trial.progress > 1 - LAST_GROWTH) trial.progress = 1;
    let move = 0;
    for (let link = 0; link < skeleton.count; link++) {
      // To first order, which is all that the step is good for, this turns by the step's angle.
      for (let k = 0; k < 3; k++) smallTurn[k] = (share * step[6 * link + 3 + k]) / 2;
      setTurnProduct(trial.rotation, 4 * link, smallTurn, 0, 1, pose.rotation, 4 * link);
      normaliseTurn(trial.rotation, 4 * link);
      if (skeleton.inertia) {
        const centre = addScaled(rowOf(pose.start, 0), rowOf(step, 0), share);
        for (const points of [trial.start, trial.end]) setRow(points, 0, centre);
        move = share * skeleton.span * this.turn;
      } else skeleton.place(trial, link);
      move = Math.max(move, distanceAt(trial.end, pose.end, link));
    }
    this.move = move;
    skeleton.trial = trial;
  }

  /** Takes the trial pose. Gives the product of this move with the last, and of the last with itself. */
  accept(): { along: number; last: number } {
    const { skeleton, lastMoves } = this;
    const { pose, trial } = skeleton;
    let along = 0;
    let last = 0;
    for (let at = 0; at < lastMoves.length; at++) {
      const move = trial.end[at] - pose.end[at];
      along += move * lastMoves[at];
      last += lastMoves[at] ** 2;
      lastMoves[at] = move;
    }
    [this.spare, skeleton.pose] = [pose, trial];
    this.grown.progress = -1;
    return { along, last };
  }

  /** Leaves the pose as it is. */
  reject(): void {
    this.skeleton.trial = this.skeleton.pose;
  }
}
