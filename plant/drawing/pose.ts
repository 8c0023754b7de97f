import { grown } from '../../protocol/common/column.js';
import {
  addScaled,
  cross,
  dot,
  norm,
  perpendicular,
  subtract,
  scale,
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
  private stack = new Float64Array(8 * SAVED_NUMBERS);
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
    this.orientBy(heading[0], heading[1], heading[2], left[0], left[1], left[2]);
  }

  /** Takes a new heading by the smallest rotation. */
  aim(heading: Vector): void {
    this.orient(heading, carried(this.left, this.heading, heading));
  }

  rollToVertical(): void {
    const x = this.values[HEADING];
    const z = this.values[HEADING + 2];
    if (Math.sqrt(z * z + x * x) > PARALLEL) this.orientBy(x, this.values[HEADING + 1], z, z, 0, 0 - x);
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

  /** It makes no vectors, since many models level every leaf. */
  private orientBy(hx: number, hy: number, hz: number, nearX: number, nearY: number, nearZ: number): void {
    const along = -(nearX * hx + nearY * hy + nearZ * hz);
    const x = nearX + hx * along,
      y = nearY + hy * along,
      z = nearZ + hz * along;
    const factor = 1 / (Math.sqrt(x * x + y * y + z * z) || 1);
    const { values } = this;
    values[HEADING] = hx;
    values[HEADING + 1] = hy;
    values[HEADING + 2] = hz;
    const lx = (values[LEFT] = x * factor);
    const ly = (values[LEFT + 1] = y * factor);
    const lz = (values[LEFT + 2] = z * factor);
    values[UP] = ly * hz - lz * hy;
    values[UP + 1] = lz * hx - lx * hz;
    values[UP + 2] = lx * hy - ly * hx;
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
