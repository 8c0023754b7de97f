import { inputError } from '../../protocol/common/failure.js';
import { type Bounds, subtract, type Vector } from '../../protocol/geometry/vector.js';

export const MAX_CELLS = 4_000_000;
/** The explicit scheme is stable while the shares that a cell gives to its six neighbours add up to less than 1. */
const STABLE_SUM = 0.45;
const MAX_CELL_UPDATES = 2e9;

/** Water in a grid of cells whose walls hold it in. */
export class Soil {
  readonly counts: Vector;
  readonly cellSize: Vector;
  /** In each cell; x runs fastest, then z, then y from the bottom. */
  water: Float64Array;
  private spare: Float64Array;

  constructor(
    private readonly bounds: Bounds,
    cell: number | Vector,
  ) {
    const size = subtract(bounds.max, bounds.min);
    const count = (axis: number): number =>
      Math.max(1, Math.round(size[axis] / (typeof cell === 'number' ? cell : cell[axis])));
    const [x, y, z] = (this.counts = [count(0), count(1), count(2)]);
    if (x * y * z > MAX_CELLS)
      throw inputError(
        `the soil is past the limit of ${MAX_CELLS} cells`,
        undefined,
        'give it a larger "cell"',
      );
    this.cellSize = [size[0] / x, size[1] / y, size[2] / z];
    this.water = new Float64Array(x * y * z);
    this.spare = new Float64Array(x * y * z);
  }

  get total(): number {
    return this.water.reduce((a, b) => a + b, 0);
  }

  /** -1 outside the soil. */
  cellAt(point: Vector): number {
    const { min, max } = this.bounds;
    if (point.some((value, axis) => value < min[axis] || value > max[axis] + 1e-6)) return -1;
    const [x, y, z] = point.map((value, axis) =>
      Math.min(this.counts[axis] - 1, Math.floor((value - min[axis]) / this.cellSize[axis])),
    );
    return x + this.counts[0] * (z + this.counts[2] * y);
  }

  /** Gives what each request got. Requests that ask a cell for more than it has share it in proportion. */
  take(requests: readonly { cell: number; amount: number }[]): number[] {
    const asked = new Map<number, number>();
    for (const { cell, amount } of requests)
      if (cell >= 0 && amount > 0) asked.set(cell, (asked.get(cell) ?? 0) + amount);
    const given = requests.map(({ cell, amount }) =>
      cell >= 0 && amount > 0 ? amount * Math.min(1, this.water[cell] / (asked.get(cell) ?? 1)) : 0,
    );
    for (const [cell, amount] of asked) this.water[cell] = Math.max(0, this.water[cell] - amount);
    return given;
  }

  rain(perArea: number): void {
    const { water, counts, cellSize } = this;
    for (let cell = water.length - counts[0] * counts[2]; cell < water.length; cell++)
      water[cell] += perArea * cellSize[0] * cellSize[2];
  }

  /** Fick's law, as flows between neighbours, so that what one cell loses another gains. */
  diffuse(coefficient: number): void {
    const rates = this.cellSize.map((side) => coefficient / side ** 2);
    const substeps = Math.ceil((rates[0] + rates[1] + rates[2]) / STABLE_SUM);
    if (substeps * this.water.length > MAX_CELL_UPDATES) {
      throw inputError(
        "the soil's diffusion is past the limit for cells this small",
        undefined,
        'give it a larger "cell"',
      );
    }
    const [width, height, depth] = this.counts;
    for (let substep = 0; substep < substeps; substep++) {
      this.spare.set(this.water);
      this.exchange(1, width, rates[0] / substeps);
      this.exchange(width, depth, rates[2] / substeps);
      this.exchange(width * depth, height, rates[1] / substeps);
      [this.water, this.spare] = [this.spare, this.water];
    }
  }

  private exchange(stride: number, count: number, rate: number): void {
    const { water, spare } = this;
    for (let first = 0; first < water.length; first += stride * count) {
      for (let cell = first; cell < first + stride * (count - 1); cell++) {
        const flow = rate * (water[cell] - water[cell + stride]);
        spare[cell] -= flow;
        spare[cell + stride] += flow;
      }
    }
  }
}
