import { inverse, product, rotationVectorOf } from '../../../protocol/geometry/quaternion.js';
import {
  add,
  addScaled,
  dot,
  norm,
  scale,
  subtract,
  type Vector,
} from '../../../protocol/geometry/vector.js';
import {
  addCross,
  addIdentity,
  applied,
  dotAt,
  rowOf,
  setApplied,
  setCross,
  setProduct,
  setRow,
  setTransposed,
} from './matrix.js';
import { setTurnMatrix, setTurnProduct } from './rotation.js';
import { type Inertia, Part, type Skeleton } from './skeleton.js';

export interface Weather {
  gravity: number;
  /** The air's velocity. */
  wind: Vector;
}

/** A force on a link, at an arm from its start. */
export interface Push {
  link: number;
  arm: Vector;
  force: Vector;
}

const AIR_DENSITY = 1.2;
/** Of a cylinder across the flow, for Reynolds numbers from 10² to 10⁵. */
const STEM_DRAG = 1.2;

/** `axes` are those of the link at hand. */
const [axes, transposed, half] = [0, 0, 0].map(() => new Float64Array(9));
const [strain, moment, askew, arm, force] = [4, 3, 3, 3, 3].map((length) => new Float64Array(length));

/** Sets three numbers to the joint's rotation away from its rest, in the link's frame. */
export function setStrain(
  out: Float64Array,
  o: number,
  { pose, parent, rest }: Skeleton,
  link: number,
): void {
  if (parent[link] < 0) for (let k = 0; k < 4; k++) strain[k] = pose.rotation[4 * link + k];
  else setTurnProduct(strain, 0, pose.rotation, 4 * parent[link], -1, pose.rotation, 4 * link);
  setTurnProduct(strain, 0, rest, 4 * link, -1, strain, 0);
  const squared = dotAt(strain, 0, strain, 0);
  // The series of asin(x)/x saves the call for most joints.
  const ratio =
    squared < 1e-5
      ? 1 + squared / 6
      : Math.atan2(Math.sqrt(squared), Math.abs(strain[3])) / Math.sqrt(squared);
  const factor = strain[3] < 0 ? -2 * ratio : 2 * ratio;
  for (let k = 0; k < 3; k++) out[o + k] = factor * strain[k];
}

/** The forces on a skeleton in its pose, and how they change as its links turn. All are along the scene's axes. */
export class Loads {
  /** From the parent's start to the link's. */
  readonly arm: Float64Array;
  /** Two rows for each link: the force of weight and wind on it alone, and their moment about its start. */
  readonly applied: Float64Array;
  /** The same for all that the joint carries, contacts and ties included. */
  readonly carried: Float64Array;
  /** The joint's elastic moment, which turns the link back, and its stiffness. */
  readonly jointMoment: Float64Array;
  readonly jointStiffness: Float64Array;
  /** What the forces on a link add to its stiffness: tension stiffens, and compression softens. */
  readonly geometricStiffness: Float64Array;
  /** Their sum of force times arm, which bounds that. */
  readonly leverage: Float64Array;

  constructor(private readonly skeleton: Skeleton) {
    const numbers = (width: number): Float64Array => new Float64Array(width * skeleton.count);
    [this.arm, this.applied, this.carried, this.jointMoment] = [3, 6, 6, 3].map(numbers);
    [this.jointStiffness, this.geometricStiffness, this.leverage] = [9, 9, 1].map(numbers);
  }

  update({ gravity, wind }: Weather, pushes: readonly Push[]): void {
    const { skeleton, carried } = this;
    for (const sums of [carried, this.geometricStiffness, this.leverage]) sums.fill(0);
    if (skeleton.inertia) return this.loadLooseBody(skeleton.inertia);
    const isWindy = norm(wind) > 0;
    for (let link = 0; link < skeleton.count; link++) {
      setTurnMatrix(axes, skeleton.pose.rotation, 4 * link);
      this.loadJoint(link);
      if (skeleton.isBuried[link]) continue;
      setApplied(arm, 0, axes, 0, skeleton.massCentre, 3 * link);
      force[0] = force[2] = 0;
      force[1] = -gravity * skeleton.mass[link];
      this.add(link, arm, 0, force, 0);
      if (isWindy) this.blowOn(link, wind);
    }
    this.applied.set(carried);
    for (const push of pushes) this.push(push.link, push.arm, push.force);
    for (let link = skeleton.count - 1; link >= 0; link--)
      if (skeleton.parent[link] >= 0) this.carry(link, skeleton.parent[link]);
  }

  /**
   * The matrix of the cross product with the joint's moment. At rest its elastic moment is the one that it carries, and
   * until then the larger of the two would mislead.
   */
  setMomentCross(out: Float64Array, link: number): void {
    const { jointMoment, carried } = this;
    const isElastic =
      dotAt(jointMoment, 3 * link, jointMoment, 3 * link) <
      dotAt(carried, 6 * link + 3, carried, 6 * link + 3);
    if (isElastic) setCross(out, 0, jointMoment, 3 * link);
    else setCross(out, 0, carried, 6 * link + 3);
  }

  private carry(link: number, parent: number): void {
    const { carried } = this;
    const { start } = this.skeleton.pose;
    for (let k = 0; k < 3; k++) {
      this.arm[3 * link + k] = start[3 * link + k] - start[3 * parent + k];
      carried[6 * parent + 3 + k] += carried[6 * link + 3 + k];
    }
    this.add(parent, this.arm, 3 * link, carried, 6 * link);
  }

  private push(link: number, at: Vector, by: Vector): void {
    setRow(arm, 0, at);
    setRow(force, 0, by);
    this.add(link, arm, 0, force, 0);
  }

  private add(link: number, arms: Float64Array, i: number, forces: Float64Array, j: number): void {
    const { carried, geometricStiffness } = this;
    addCross(carried, 6 * link + 3, arms, i, forces, j);
    for (let row = 0; row < 3; row++) {
      carried[6 * link + row] += forces[j + row];
      for (let k = 0; k < 3; k++)
        geometricStiffness[9 * link + 3 * row + k] -=
          (forces[j + row] * arms[i + k] + arms[i + row] * forces[j + k]) / 2;
    }
    addIdentity(geometricStiffness, 9 * link, dotAt(forces, j, arms, i));
    this.leverage[link] += Math.sqrt(dotAt(forces, j, forces, j) * dotAt(arms, i, arms, i));
  }

  private blowOn(link: number, wind: Vector): void {
    const { skeleton } = this;
    const { pose, dragArea } = skeleton;
    if (dragArea[link] > 0)
      this.push(
        link,
        applied(axes, 0, rowOf(skeleton.dragCentre, link)),
        scale(wind, 0.5 * AIR_DENSITY * norm(wind) * dragArea[link]),
      );
    // A stem feels only the flow across it.
    const chord = subtract(rowOf(pose.end, link), rowOf(pose.start, link));
    const length = norm(chord);
    if (length === 0 || !skeleton.is(link, Part.Stem)) return;
    const across = addScaled(wind, chord, -dot(wind, chord) / length ** 2);
    const area = 2 * skeleton.radiusAt(link, 0.5, pose.progress) * length;
    this.push(link, scale(chord, 0.5), scale(across, 0.5 * AIR_DENSITY * STEM_DRAG * area * norm(across)));
  }

  /** The energy is ½ θᵀKθ. Its derivative by a small turn of the link is Kθ - ½ θ × Kθ + β θ × θ × Kθ. */
  private loadJoint(link: number): void {
    const { skeleton } = this;
    setStrain(strain, 0, skeleton, link);
    setApplied(moment, 0, skeleton.stiffness, 9 * link, strain, 0);
    const angle = Math.sqrt(dotAt(strain, 0, strain, 0));
    const beta = angle < 0.1 ? 1 / 12 : 1 / angle ** 2 - 0.5 / (angle * Math.tan(angle / 2));
    askew[0] = askew[1] = askew[2] = 0;
    addCross(askew, 0, strain, 0, moment, 0);
    for (let k = 0; k < 3; k++) {
      moment[k] -= askew[k] / 2;
      askew[k] *= beta;
    }
    addCross(moment, 0, strain, 0, askew, 0);
    setApplied(this.jointMoment, 3 * link, axes, 0, moment, 0);
    this.turnStiffness(link, skeleton.stiffness);
  }

  private turnStiffness(link: number, own: Float64Array): void {
    setTransposed(transposed, 0, axes, 0);
    setProduct(half, 0, own, 9 * link, transposed, 0);
    setProduct(this.jointStiffness, 9 * link, axes, 0, half, 0);
  }

  private loadLooseBody({
    position,
    rotation,
    stiffness,
    angularStiffness: [x, y, z],
    force: pushed,
    torque,
  }: Inertia): void {
    const { pose } = this.skeleton;
    setTurnMatrix(axes, pose.rotation, 0);
    this.turnStiffness(0, Float64Array.of(x, 0, 0, 0, y, 0, 0, 0, z));
    const turned = rotationVectorOf(product(pose.turn(0), inverse(rotation)));
    setRow(this.jointMoment, 0, add(applied(this.jointStiffness, 0, turned), torque));
    setRow(this.applied, 0, subtract(scale(subtract(position, rowOf(pose.start, 0)), stiffness), pushed));
  }
}
