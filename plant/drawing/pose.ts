import { grown } from '../../protocol/common/column.js';
import {
  addScaled,
  cross,
  dot,
  norm,
  perpendicular,
  subtract,
  RADIANS_PER_DEGREE,
  scale,
  unit,
  type Vector,
} from '../../protocol/geometry/vector.js';

const SAVED_NUMBERS = 13;
const PARALLEL = 1e-7;

// Plants repeat a few angles millions of times. Each slot holds an angle in degrees, its cosine and its sine.
const ANGLE_SLOTS = 256;
const angleCache = new Float64Array(3 * ANGLE_SLOTS).fill(NaN);

function slotOf(degrees: number): number {
  const slot = 3 * ((degrees * 7) & (ANGLE_SLOTS - 1));
  if (angleCache[slot] !== degrees) {
    const isQuarter = Number.isInteger(degrees) && degrees % 90 === 0;
    const cos = Math.cos(degrees * RADIANS_PER_DEGREE);
    const sin = Math.sin(degrees * RADIANS_PER_DEGREE);
    angleCache[slot] = degrees;
    // Right angles are exact, so that a figure on a grid stays on it.
    angleCache[slot + 1] = isQuarter ? Math.round(cos) + 0 : cos;
    angleCache[slot + 2] = isQuarter ? Math.round(sin) + 0 : sin;
  }
  return slot;
}

/** Writes the angle, its cosine and its sine, from `at` on. */
export function copyAngle(degrees: number, into: Float64Array, at: number): void {
  const slot = slotOf(degrees);
  for (let k = 0; k < 3; k++) into[at + k] = angleCache[slot + k];
}

/** Where the turtle is and how it is turned. Its up is the one that cpfg reports: left × heading. */
export class Pose {
  x = 0;
  y = 0;
  z = 0;
  hx = 0;
  hy = 1;
  hz = 0;
  lx = -1;
  ly = 0;
  lz = 0;
  ux = 0;
  uy = 0;
  uz = -1;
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
    return [this.x, this.y, this.z];
  }

  set position(position: Vector) {
    this.x = position[0];
    this.y = position[1];
    this.z = position[2];
  }

  get heading(): Vector {
    return [this.hx, this.hy, this.hz];
  }

  get left(): Vector {
    return [this.lx, this.ly, this.lz];
  }

  get up(): Vector {
    return [this.ux, this.uy, this.uz];
  }

  /** `left` need only be near the wanted one. */
  orient(heading: Vector, left: Vector): void {
    const squared = unit(addScaled(left, heading, -dot(left, heading)));
    const up = cross(squared, heading);
    this.hx = heading[0];
    this.hy = heading[1];
    this.hz = heading[2];
    this.lx = squared[0];
    this.ly = squared[1];
    this.lz = squared[2];
    this.ux = up[0];
    this.uy = up[1];
    this.uz = up[2];
  }

  /** Takes a new heading by the smallest rotation. */
  aim(heading: Vector): void {
    this.orient(heading, carried(this.left, this.heading, heading));
  }

  rollToVertical(): void {
    const left = cross([0, 1, 0], this.heading);
    if (norm(left) > PARALLEL) this.orient(this.heading, left);
  }

  advance(length: number): void {
    this.x += length * this.hx;
    this.y += length * this.hy;
    this.z += length * this.hz;
  }

  turn(degrees: number): void {
    const slot = slotOf(degrees);
    const cos = angleCache[slot + 1];
    const sin = angleCache[slot + 2];
    const { hx, hy, hz, lx, ly, lz } = this;
    this.hx = cos * hx + sin * lx;
    this.hy = cos * hy + sin * ly;
    this.hz = cos * hz + sin * lz;
    this.lx = cos * lx - sin * hx;
    this.ly = cos * ly - sin * hy;
    this.lz = cos * lz - sin * hz;
  }

  pitch(degrees: number): void {
    const slot = slotOf(degrees);
    const cos = angleCache[slot + 1];
    const sin = angleCache[slot + 2];
    const { hx, hy, hz, ux, uy, uz } = this;
    this.hx = cos * hx + sin * ux;
    this.hy = cos * hy + sin * uy;
    this.hz = cos * hz + sin * uz;
    this.ux = cos * ux - sin * hx;
    this.uy = cos * uy - sin * hy;
    this.uz = cos * uz - sin * hz;
  }

  roll(degrees: number): void {
    const slot = slotOf(degrees);
    const cos = angleCache[slot + 1];
    const sin = angleCache[slot + 2];
    const { lx, ly, lz, ux, uy, uz } = this;
    this.lx = cos * lx + sin * ux;
    this.ly = cos * ly + sin * uy;
    this.lz = cos * lz + sin * uz;
    this.ux = cos * ux - sin * lx;
    this.uy = cos * uy - sin * ly;
    this.uz = cos * uz - sin * lz;
  }

  push(): void {
    const { top } = this;
    if (top + SAVED_NUMBERS > this.stack.length) this.stack = grown(this.stack, 0);
    const { stack } = this;
    stack[top] = this.x;
    stack[top + 1] = this.y;
    stack[top + 2] = this.z;
    stack[top + 3] = this.hx;
    stack[top + 4] = this.hy;
    stack[top + 5] = this.hz;
    stack[top + 6] = this.lx;
    stack[top + 7] = this.ly;
    stack[top + 8] = this.lz;
    stack[top + 9] = this.ux;
    stack[top + 10] = this.uy;
    stack[top + 11] = this.uz;
    stack[top + 12] = this.scale;
    this.top = top + SAVED_NUMBERS;
  }

  /** False if there was nothing to return to. */
  pop(): boolean {
    if (this.top === 0) return false;
    const { stack } = this;
    const top = (this.top -= SAVED_NUMBERS);
    this.x = stack[top];
    this.y = stack[top + 1];
    this.z = stack[top + 2];
    this.hx = stack[top + 3];
    this.hy = stack[top + 4];
    this.hz = stack[top + 5];
    this.lx = stack[top + 6];
    this.ly = stack[top + 7];
    this.lz = stack[top + 8];
    this.ux = stack[top + 9];
    this.uy = stack[top + 10];
    this.uz = stack[top + 11];
    this.scale = stack[top + 12];
    return true;
  }
}

/** A vector across `from`, after the smallest rotation that takes `from` to `to`. */
export function carried(across: Vector, from: Vector, to: Vector): Vector {
  const closeness = 1 + dot(from, to);
  if (closeness < PARALLEL) return scale(across, -1);
  return addScaled(across, addScaled(from, to, 1), -dot(across, to) / closeness);
}
