import { dot, type Vector } from '../../protocol/vector.js';
import { answerable, parameter, type Questions } from './questions.js';

/** The leaf clusters of chiba and takenaka. */
export class Spheres {
  readonly rows: number[];
  readonly centre: Float64Array[];
  readonly radius: Float64Array;
  readonly meanRadius: number;
  readonly largestRadius: number;

  constructor(questions: Questions, radiusFrom: (value: number) => number) {
    const rows = (this.rows = answerable(questions));
    const radius = (this.radius = new Float64Array(rows).map((row) =>
      radiusFrom(parameter(questions, row, 0)),
    ));
    this.centre = [0, 1, 2].map((axis) =>
      new Float64Array(rows).map((row) => questions.position[3 * row + axis]),
    );
    this.meanRadius = radius.reduce((a, b) => a + b, 0) / rows.length;
    this.largestRadius = radius.reduce((a, b) => Math.max(a, b), 0);
  }

  at(sphere: number): Vector {
    return [this.centre[0][sphere], this.centre[1][sphere], this.centre[2][sphere]];
  }

  /** Each centre's coordinate along a direction. */
  project([dx, dy, dz]: Vector, into: Float64Array): void {
    const [x, y, z] = this.centre;
    for (let i = 0; i < into.length; i++) into[i] = x[i] * dx + y[i] * dy + z[i] * dz;
  }
}

/** Whether a ray from the origin along a unit direction is ever inside a sphere. */
export function rayMeets(direction: Vector, centre: Vector, radius: number): boolean {
  return dot(centre, centre) - Math.max(0, dot(centre, direction)) ** 2 < radius * radius;
}
