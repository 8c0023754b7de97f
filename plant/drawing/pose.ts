import { grown } from '../../protocol/common/column.js';
import {
  addScaled,
  cross,
  dot,
  norm,
  perpendicular,
  subtract,
  scale,
  unit,
  type Vector,
} from '../../protocol/geometry/vector.js';
import {
  advance,
  copyPose,
  HEADING,
  knownAngles,
  LEFT,
  POSITION,
  rotate,
  slotOf,
  START_POSE,
  UP,
} from './pose-arithmetic.js';

/** A pose and its scale. */
const SAVED_NUMBERS = START_POSE.length + 1;
const PARALLEL = 1e-7;

/** Where the turtle is and how it is turned. Its up is the one that cpfg reports: left × heading. */
export class Pose {
  private readonly values = Float64Array.from(START_POSE);
  private stack = new Float64Array(64 * SAVED_NUMBERS);
  private top = 0;

  constructor(public scale: number) {}

  /** At the same place, turned so that what it draws faces the viewer. */
  static facing(
    { position, scale }: Pose,
    { viewpoint, target }: { viewpoint: Vector; target: Vector },
  ): Pose {
    const pose = new Pose(scale);
    const toward = subtract(viewpoint, target);
    pose.position = position;
    if (norm(toward) > 0) pose.orient(perpendicular(toward), cross(toward, perpendicular(toward)));
    return pose;
  }

  get position(): Vector {
    return this.vector(POSITION);
  }

  set position(position: Vector) {
    this.put(POSITION, position);
  }

  get heading(): Vector {
    return this.vector(HEADING);
  }

  get left(): Vector {
    return this.vector(LEFT);
  }

  get up(): Vector {
    return this.vector(UP);
  }

  /** `left` need only be near the wanted one. */
  orient(heading: Vector, left: Vector): void {
    const squared = unit(addScaled(left, heading, -dot(left, heading)));
    this.put(HEADING, heading);
    this.put(LEFT, squared);
    this.put(UP, cross(squared, heading));
  }

  /** Takes a new heading by the smallest rotation. */
  aim(heading: Vector): void {
    this.orient(heading, carried(this.left, this.heading, heading));
  }

  rollToVertical(): void {
    const { heading } = this;
    const left: Vector = [heading[2], 0, 0 - heading[0]];
    if (norm(left) > PARALLEL) this.orient(heading, left);
  }

  advance(length: number): void {
    advance(this.values, length);
  }

  turn(degrees: number): void {
    rotate(this.values, HEADING, LEFT, knownAngles, slotOf(degrees));
  }

  pitch(degrees: number): void {
    rotate(this.values, HEADING, UP, knownAngles, slotOf(degrees));
  }

  roll(degrees: number): void {
    rotate(this.values, LEFT, UP, knownAngles, slotOf(degrees));
  }

  push(): void {
    if (this.top + SAVED_NUMBERS > this.stack.length) this.stack = grown(this.stack, 0);
    copyPose(this.values, 0, this.stack, this.top);
    this.top += SAVED_NUMBERS;
    this.stack[this.top - 1] = this.scale;
  }

  /** False if there was nothing to return to. */
  pop(): boolean {
    if (this.top === 0) return false;
    this.scale = this.stack[this.top - 1];
    this.top -= SAVED_NUMBERS;
    copyPose(this.stack, this.top, this.values, 0);
    return true;
  }

  private vector(at: number): Vector {
    const { values } = this;
    return [values[at], values[at + 1], values[at + 2]];
  }

  private put(at: number, vector: Vector): void {
    for (let k = 0; k < 3; k++) this.values[at + k] = vector[k];
  }
}

/** A vector across `from`, after the smallest rotation that takes `from` to `to`. */
export function carried(across: Vector, from: Vector, to: Vector): Vector {
  const closeness = 1 + dot(from, to);
  if (closeness < PARALLEL) return scale(across, -1);
  return addScaled(across, addScaled(from, to, 1), -dot(across, to) / closeness);
}
