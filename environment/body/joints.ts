import type { Tissue } from '../../protocol/geometry/tissue.js';
import type { Vector } from '../../protocol/geometry/vector.js';
import { addIdentity, addOuter, invertDefinite } from './statics/matrix.js';
import { RIGID_JOINT } from './statics/skeleton.js';

/** EI/GJ, where Poisson's ratio is 0.3. */
const TWISTING_EASE = 1.3;
/** A stem that ends in a point still carries what stands on it. */
const LEAST_TAPER = 0.1;

/** The half of a stem that gives at one joint. */
export interface Half {
  length: number;
  /** EI, in N m². */
  rigidity: number;
  /** EI/GJ. */
  twistingEase: number;
  /** In the joint's frame. */
  axis: Vector;
}

/** EI with I = πr⁴/4, for a half that tapers from one radius to the other: the mean of 1/EI gives it. */
export function rigidityOf({ modulus }: Tissue, atJoint: number, atMiddle: number): number {
  const a = Math.max(atJoint, LEAST_TAPER * atMiddle);
  const b = Math.max(atMiddle, LEAST_TAPER * atJoint);
  return a > 0 ? (modulus * (Math.PI / 4) * 3 * (a * b) ** 3) / (a * a + a * b + b * b) : Infinity;
}

export const twistingEaseOf = ({ modulus, shear }: Tissue): number =>
  shear > 0 && modulus < Infinity ? modulus / (2 * shear) : TWISTING_EASE;

/** The halves are springs in a row, so their compliances add. */
export function setJointStiffness(out: Float64Array, at: number, halves: readonly Half[]): void {
  addIdentity(out, at, 1 / RIGID_JOINT);
  for (const { length, rigidity, twistingEase, axis } of halves) {
    addIdentity(out, at, length / rigidity);
    addOuter(out, at, axis, axis, ((twistingEase - 1) * length) / rigidity);
  }
  invertDefinite(out, at);
}

/**
 * The share of a joint's stiffness that is new. It was laid down without strain in the shape that the joint had, so the
 * rest shape moves that far toward it (Fournier and others 1994; Alméras and Fournier 2009).
 */
export function newShareOf(halves: readonly Half[], earlier: readonly number[]): number {
  const now = halves.reduce((sum, { length, rigidity }) => sum + length / rigidity, 0);
  const then = halves.reduce((sum, { length }, k) => sum + length / earlier[k], 0);
  return then > 0 ? Math.max(0, 1 - now / then) : 0;
}
