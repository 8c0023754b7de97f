import type { Vector } from '../../protocol/vector.js';
import type { Spheres } from './spheres.js';

/**
 * Which spheres a ray of chiba or takenaka looks at: those listed in the voxels that it walks through.
 * Their walk times its steps as if the grid's corner were the origin, so it strays from the ray and misses
 * shade. Models are tuned to that light, so this walk strays in the same way. With one voxel it misses nothing.
 */
export class VoxelWalk {
  readonly seesAll: boolean;
  private readonly low = new Float64Array(3);
  private readonly size = new Float64Array(3);
  /** A voxel lists the spheres that touch the sphere around it, widened by the beam. */
  private readonly margin: number;
  /** For each sphere and axis: the first and the last voxel that may list it. */
  private readonly span: Int32Array;
  /** For each axis: the ray's first voxel and its way, the time of its first step, and that between steps. */
  private readonly voxel = new Int32Array(3);
  private readonly way = new Int32Array(3);
  private readonly firstTime = new Float64Array(3);
  private readonly interval = new Float64Array(3);
  private readonly steps = new Int32Array(3);
  private readonly lastStep = new Int32Array(3);

  constructor(
    private readonly spheres: Spheres,
    grid: Vector,
    widestBeam: number,
  ) {
    const { centre, radius } = spheres;
    const { low, size } = this;
    this.seesAll = grid.every((count) => count === 1);
    centre.forEach((values, axis) => {
      low[axis] = values.reduce((least, value, i) => Math.min(least, value - radius[i]), Infinity);
      size[axis] =
        (values.reduce((most, value, i) => Math.max(most, value + radius[i]), -Infinity) - low[axis]) /
        grid[axis];
    });
    this.margin = Math.hypot(...size) / 2 + widestBeam;
    this.span = new Int32Array(6 * radius.length);
    for (let i = 0; i < radius.length; i++) {
      for (let axis = 0; axis < 3; axis++) {
        const middle = (centre[axis][i] - low[axis]) / size[axis] - 0.5;
        const reach = (radius[i] + this.margin) / size[axis];
        this.span[6 * i + 2 * axis] = Math.max(0, Math.ceil(middle - reach));
        this.span[6 * i + 2 * axis + 1] = Math.min(grid[axis] - 1, Math.floor(middle + reach));
      }
    }
  }

  /** Starts a ray at a sphere's centre. */
  aim(from: number, direction: Vector): void {
    for (let axis = 0; axis < 3; axis++) {
      const start = this.spheres.centre[axis][from];
      const size = this.size[axis];
      const speed = direction[axis] || 1e-30;
      const voxel = (this.voxel[axis] = (start - this.low[axis]) / size);
      this.way[axis] = speed > 0 ? 1 : -1;
      this.firstTime[axis] = ((Math.floor(voxel) + (speed > 0 ? 1 : 0)) * size - start) / speed;
      this.interval[axis] = size / Math.abs(speed);
    }
  }

  sees(sphere: number): boolean {
    if (this.seesAll) return true;
    const { span, voxel, way, steps, lastStep, firstTime, interval } = this;
    let enter = 0;
    let leave = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const first = span[6 * sphere + 2 * axis] - voxel[axis];
      const last = span[6 * sphere + 2 * axis + 1] - voxel[axis];
      const near = way[axis] > 0 ? first : -last;
      const far = way[axis] > 0 ? last : -first;
      if (far < 0) return false;
      const arrival = near > 0 ? this.timeOf(axis, near - 1) : 0;
      const departure = this.timeOf(axis, far);
      if (arrival > enter) enter = arrival;
      if (departure < leave) leave = departure;
      if (enter > leave) return false;
      steps[axis] = near > 0 ? near : 0;
      lastStep[axis] = far;
    }
    for (let axis = 0; axis < 3; axis++)
      if (Math.abs(firstTime[axis]) < enter)
        steps[axis] = Math.max(steps[axis], Math.ceil((enter - firstTime[axis]) / interval[axis] - 1e-9));
    while (!this.isListed(sphere)) {
      const x = this.timeOf(0, steps[0]);
      const y = this.timeOf(1, steps[1]);
      const z = this.timeOf(2, steps[2]);
      const axis = x < y && x < z ? 0 : y < z ? 1 : 2;
      if (++steps[axis] > lastStep[axis]) return false;
    }
    return true;
  }

  /** When the walk takes a step along an axis. Those that are overdue come together. */
  private timeOf(axis: number, step: number): number {
    const first = this.firstTime[axis];
    const due = first + step * this.interval[axis];
    return due > -first ? due : -first;
  }

  private isListed(sphere: number): boolean {
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const middle =
        this.low[axis] + (this.voxel[axis] + this.way[axis] * this.steps[axis] + 0.5) * this.size[axis];
      const apart = middle - this.spheres.centre[axis][sphere];
      squared += apart * apart;
    }
    const reach = this.spheres.radius[sphere] + this.margin;
    return squared <= reach * reach;
  }
}
