import { dot, type Vector } from '../../protocol/vector.js';
import { answerable, parameter, type Questions } from './questions.js';

/** The leaf clusters of chiba and takenaka, and the voxels into which those programs sort them. */
export class Spheres {
  readonly rows: number[];
  readonly centre: Float64Array[];
  readonly radius: Float64Array;
  readonly meanRadius: number;
  readonly largestRadius: number;
  private readonly low: number[];
  private readonly voxel: number[];

  constructor(questions: Questions, radiusFrom: (value: number) => number, grid: Vector) {
    const rows = (this.rows = answerable(questions));
    const radius = (this.radius = new Float64Array(rows).map((row) =>
      radiusFrom(parameter(questions, row, 0)),
    ));
    this.centre = [0, 1, 2].map((axis) =>
      new Float64Array(rows).map((row) => questions.position[3 * row + axis]),
    );
    this.meanRadius = radius.reduce((a, b) => a + b, 0) / rows.length;
    this.largestRadius = radius.reduce((a, b) => Math.max(a, b), 0);
    this.low = this.centre.map((values) =>
      values.reduce((low, value, i) => Math.min(low, value - radius[i]), Infinity),
    );
    this.voxel = this.centre.map(
      (values, axis) =>
        (values.reduce((high, value, i) => Math.max(high, value + radius[i]), -Infinity) - this.low[axis]) /
        grid[axis],
    );
  }

  at(sphere: number): Vector {
    return [this.centre[0][sphere], this.centre[1][sphere], this.centre[2][sphere]];
  }

  /** Each centre's coordinate along a direction. */
  project([dx, dy, dz]: Vector, into: Float64Array): void {
    const [x, y, z] = this.centre;
    for (let i = 0; i < into.length; i++) into[i] = x[i] * dx + y[i] * dy + z[i] * dz;
  }

  /** Whether the ray from one centre crosses a voxel of another sphere. A wide beam sees no other spheres. */
  meetsVoxels(from: number, direction: Vector, sphere: number): boolean {
    let [enter, leave] = [0, Infinity];
    for (let axis = 0; axis < 3; axis++) {
      const size = this.voxel[axis];
      const start = this.centre[axis][from] - this.low[axis];
      const middle = this.centre[axis][sphere] - this.low[axis];
      const near = Math.floor((middle - this.radius[sphere]) / size) * size - start;
      const far = (Math.floor((middle + this.radius[sphere]) / size) + 1) * size - start;
      const speed = direction[axis] || 1e-30;
      enter = Math.max(enter, Math.min(near / speed, far / speed));
      leave = Math.min(leave, Math.max(near / speed, far / speed));
    }
    return enter < leave;
  }
}

/** Whether a ray from the origin along a unit direction is ever inside a sphere. */
export function rayMeets(direction: Vector, centre: Vector, radius: number): boolean {
  return dot(centre, centre) - Math.max(0, dot(centre, direction)) ** 2 < radius * radius;
}
