import * as z from 'zod';
import { lastAtOrBefore } from '../../protocol/common/sorted.js';
import type { Mesh } from '../../protocol/geometry/tessellate.js';
import type { Bounds, Vector } from '../../protocol/geometry/vector.js';
import type { PlacedMesh, Triangle } from '../shapes/surface.js';

export const MAX_HEIGHTS = 4_200_000;

const doubles = z.instanceof(Float64Array);
const rises = (values: Float64Array): boolean =>
  values.length >= 2 && values.every((value, i) => i === 0 || value > values[i - 1]);

/** The lines of the grid, from west to east and from north to south, and the height at each crossing, row by row. */
export const gridSchema = z
  .strictObject({ x: doubles.refine(rises), z: doubles.refine(rises), heights: doubles })
  .refine(
    ({ x, z: rows, heights }) => heights.length === x.length * rows.length && heights.every(Number.isFinite),
    'lacks heights',
  );

export type HeightGrid = Record<'x' | 'z' | 'heights', Float64Array>;

const terrains = new WeakMap<HeightGrid, Terrain>();

/** Each cell is two triangles, which meet from its north-west corner to its south-east one. Around it lies level ground. */
export class Terrain {
  /** The height of that ground: the grid's lowest. */
  readonly level: number;
  readonly bounds: Bounds;
  private placed?: PlacedMesh;

  private constructor(private readonly grid: HeightGrid) {
    const { x, z: rows, heights } = grid;
    this.level = heights.reduce((a, b) => Math.min(a, b));
    const top = heights.reduce((a, b) => Math.max(a, b));
    this.bounds = { min: [x[0], this.level, rows[0]], max: [x[x.length - 1], top, rows[rows.length - 1]] };
  }

  static of(grid: HeightGrid): Terrain {
    if (!terrains.has(grid)) terrains.set(grid, new Terrain(grid));
    return terrains.get(grid) as Terrain;
  }

  covers([x, , south]: Vector): boolean {
    const { min, max } = this.bounds;
    return x >= min[0] && x <= max[0] && south >= min[2] && south <= max[2];
  }

  heightAt(point: Vector): number {
    if (!this.covers(point)) return this.level;
    const { x, z: rows, heights } = this.grid;
    const [column, row] = [cellOf(x, point[0]), cellOf(rows, point[2])];
    const east = (point[0] - x[column]) / (x[column + 1] - x[column]);
    const south = (point[2] - rows[row]) / (rows[row + 1] - rows[row]);
    const first = row * x.length + column;
    const middle = heights[east > south ? first + 1 : first + x.length];
    const [more, less] = [Math.max(east, south), Math.min(east, south)];
    return (
      heights[first] + more * (middle - heights[first]) + less * (heights[first + x.length + 1] - middle)
    );
  }

  /** Visits the numbers of the triangles that may reach into the bounds. */
  forEachTriangle({ min, max }: Bounds, visit: (triangle: number) => void): void {
    const { x, z: rows, heights } = this.grid;
    const [west, east] = [cellOf(x, min[0]), cellOf(x, max[0])];
    for (let row = cellOf(rows, min[2]), last = cellOf(rows, max[2]); row <= last; row++)
      for (let first = row * x.length + west; first <= row * x.length + east; first++) {
        if (
          Math.max(
            heights[first],
            heights[first + 1],
            heights[first + x.length],
            heights[first + x.length + 1],
          ) < min[1]
        )
          continue;
        visit(2 * first);
        visit(2 * first + 1);
      }
  }

  triangle(number: number): Triangle {
    const [a, b, c] = this.cornersOf(number).map((corner) => this.vertex(corner));
    return [a, b, c];
  }

  /** With walls down to the level ground. It is relative to its middle, where 32 bits serve map coordinates too. */
  surface(): PlacedMesh {
    const { min, max } = this.bounds;
    const at: Vector = [(min[0] + max[0]) / 2, this.level, (min[2] + max[2]) / 2];
    return (this.placed ??= { mesh: this.meshAbout(at), at });
  }

  private cornersOf(triangle: number): number[] {
    const [first, columns] = [triangle >> 1, this.grid.x.length];
    return triangle % 2 === 0
      ? [first, first + columns, first + columns + 1]
      : [first, first + columns + 1, first + 1];
  }

  private vertex(corner: number): Vector {
    const { x, z: rows, heights } = this.grid;
    return [x[corner % x.length], heights[corner], rows[Math.floor(corner / x.length)]];
  }

  private meshAbout(at: Vector): Mesh {
    const [columns, count] = [this.grid.x.length, this.grid.heights.length];
    const run = (length: number, first: number, stride: number): number[] =>
      Array.from({ length }, (_, k) => first + k * stride);
    const rows = count / columns;
    // Each wall has vertices of its own, so that its edges are sharp.
    const walls = [
      run(rows, 0, columns),
      run(columns, count - columns, 1),
      run(rows, count - 1, -columns),
      run(columns, columns - 1, -1),
    ];
    const vertices = new Float32Array(3 * (count + 4 * (rows + columns)));
    const triangles = new Uint32Array(6 * ((rows - 1) * (columns - 1) + 2 * (rows + columns - 2)));
    let [vertexCount, cornerCount] = [0, 0];
    const addVertex = ([x, y, south]: Vector): number => (
      vertices.set([x - at[0], y - at[1], south - at[2]], 3 * vertexCount),
      vertexCount++
    );
    const addTriangle = (corners: number[]): void =>
      void (triangles.set(corners, cornerCount), (cornerCount += 3));
    for (let corner = 0; corner < count; corner++) addVertex(this.vertex(corner));
    for (let triangle = 0; triangle < 2 * (count - columns); triangle++)
      if ((triangle >> 1) % columns < columns - 1) addTriangle(this.cornersOf(triangle));
    for (const wall of walls)
      wall.forEach((corner, k) => {
        const [x, y, south] = this.vertex(corner);
        const top = addVertex([x, y, south]);
        addVertex([x, this.level, south]);
        if (k > 0 && this.grid.heights[wall[k - 1]] > this.level) addTriangle([top - 2, top - 1, top + 1]);
        if (k > 0 && y > this.level) addTriangle([top - 2, top + 1, top]);
      });
    return { vertices, triangles: triangles.subarray(0, cornerCount) };
  }
}

/** The cell between two lines that holds this place, or the nearest. */
function cellOf(lines: Float64Array, place: number): number {
  return Math.min(lastAtOrBefore(lines, place), lines.length - 2);
}
