import {
  addScaled,
  cross,
  dot,
  norm,
  RADIANS_PER_DEGREE,
  scale,
  unit,
  type Vector,
} from '../../protocol/geometry/vector.js';
import { rotated } from '../../protocol/geometry/transform.js';
import type { Tropism, View } from '../view/view.js';
import type { Alphabet } from '../word/alphabet.js';
import { carried, type Pose } from '../drawing/pose.js';

const NEGLIGIBLE = 1e-7;

/** What a branch inherits. It is replaced, never changed, so a branch can share its parent's. */
interface Bending {
  elasticities: readonly number[];
  /** Of the view file's older `tropism direction`, which `_` controls. */
  plainElasticity: number;
  /** The axes after the last move, against which twist is measured. */
  heading: Vector;
  left: Vector;
}

/** Whether a turtle needs `Tropisms`: to bend, or to undo a twist. */
export const mayBend = (view: View, { letters }: Alphabet): boolean =>
  view.tropisms.length > 0 ||
  view.plainTropism.elasticity !== 0 ||
  ['_', '@Tp', '@R'].some((command) => [...command].every((letter) => letters.includes(letter)));

/** Bends the turtle at each move. The formulas are the ones that reproduce cpfg's answers to ?H and ?L. */
export class Tropisms {
  private current: Bending;
  private readonly saved: Bending[] = [];

  constructor(
    private readonly view: View,
    private readonly pose: Pose,
  ) {
    const elasticities = view.tropisms.map(({ elasticity }) => elasticity);
    this.current = {
      elasticities,
      plainElasticity: view.plainTropism.elasticity,
      heading: pose.heading,
      left: pose.left,
    };
  }

  push(): void {
    this.saved.push(this.current);
  }

  pop(): void {
    this.current = this.saved.pop() ?? this.current;
  }

  /** Tropisms are numbered from 1. */
  changeElasticity(id: number, change: (elasticity: number, step: number) => number): void {
    const index = Math.trunc(id) - 1;
    const { elasticities } = this.current;
    if (index < 0 || index >= elasticities.length) return;
    const changed = elasticities.with(index, change(elasticities[index], this.view.tropisms[index].step));
    this.current = { ...this.current, elasticities: changed };
  }

  setPlainElasticity(elasticity = this.current.plainElasticity + this.view.plainTropism.step): void {
    this.current = { ...this.current, plainElasticity: elasticity };
  }

  /** Lets the rolls made since the last move stand. */
  keepTwist(): void {
    const { elasticities, plainElasticity } = this.current;
    this.current = { elasticities, plainElasticity, heading: this.pose.heading, left: this.pose.left };
  }

  /** Undoes the rolls made since the last move, if the heading has changed. */
  removeTwist(): void {
    const { heading } = this.pose;
    if (norm(cross(heading, this.current.heading)) < NEGLIGIBLE) return;
    this.pose.orient(heading, carried(this.current.left, this.current.heading, heading));
  }

  beforeMove(): void {
    const { pose } = this;
    const { tropisms } = this.view;
    const strength = (i: number): number => this.current.elasticities[i] * tropisms[i].intensity;
    let rotation: Vector = [0, 0, 0];
    tropisms.forEach((tropism, i) => {
      if (!tropism.isTorque && strength(i) !== 0)
        rotation = addScaled(rotation, this.pull(tropism), strength(i));
    });
    if (norm(rotation) >= NEGLIGIBLE) {
      this.rotate(unit(rotation), norm(rotation));
      this.removeTwist();
    }
    const roll = tropisms.reduce(
      (sum, { isTorque, direction }, i) => (isTorque ? sum + strength(i) * dot(pose.left, direction) : sum),
      0,
    );
    if (roll !== 0) pose.roll(roll / RADIANS_PER_DEGREE);
  }

  afterMove(): void {
    const { pose } = this;
    if (this.current.plainElasticity !== 0) {
      const torque = scale(
        cross(pose.heading, this.view.plainTropism.direction),
        this.current.plainElasticity,
      );
      this.rotate(unit(torque), Math.asin(Math.min(1, norm(torque))));
    }
    this.keepTwist();
  }

  private rotate(axis: Vector, angle: number): void {
    const { pose } = this;
    pose.orient(unit(rotated(pose.heading, axis, angle)), rotated(pose.left, axis, angle));
  }

  /** The rotation toward the tropism's angle from its direction, for an elasticity of 1. */
  private pull({ direction, angle }: Tropism): Vector {
    const { heading, left } = this.pose;
    const axis = cross(heading, direction);
    if (angle === 0) return axis;
    const sine = norm(axis);
    const away = Math.atan2(sine, dot(heading, direction)) - angle * RADIANS_PER_DEGREE;
    return scale(sine < NEGLIGIBLE ? left : unit(axis), Math.sin(away));
  }
}
