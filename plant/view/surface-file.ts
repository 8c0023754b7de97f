import { cross, norm, scale, subtract, unit, type Vector, vectorAt } from '../../protocol/geometry/vector.js';
import type { SourceFile } from '../text/source.js';
import { planarUv, type Surface, surfaceOf } from '../drawing/surfaces.js';
import { DataFile } from './data-file.js';
import { addPatch, bezierWeights, blend, patchUv } from '../drawing/splines.js';

const DEFAULT_DIVISIONS = 5;
const MAX_DIVISIONS = 100;

export const clampedDivisions = (divisions = 0): number =>
  Math.min(MAX_DIVISIONS, Math.trunc(divisions) > 0 ? Math.trunc(divisions) : DEFAULT_DIVISIONS);

/** In these files x runs along the turtle's left and z along its up. */
const inTurtleFrame = ([x, y, z]: Vector): Vector => [-x, y, -z];

/** Bézier patches, as bezieredit and stedit write them. */
export function readSurface(file: SourceFile, size: number, divisions: readonly number[]): Surface {
  const data = new DataFile(file);
  data.numbers(6, 'the six bounds of the surface');
  const precision = /^precision/i.test(data.peek()) ? data.numbers(2, 'the precision') : [];
  const [rows, columns] = [0, 1].map((i) => clampedDivisions(divisions[i] || precision[i]));
  const [contact, end, heading, up] = ['CONTACT POINT', 'END POINT', 'HEADING', 'UP'].map((name) =>
    data.vector(`the ${name}`),
  );
  const [unitLength] = data.numbers(1, 'the SIZE');
  const side = unit(cross(heading, up));
  if (unitLength === 0 || norm(side) === 0)
    throw data.fault('the SIZE must not be 0, nor the HEADING parallel to UP');
  // cpfg turns a surface by its axes, where its manual has it turned back by them.
  const axes = [side, unit(heading), cross(side, unit(heading))];
  const placed = (point: Vector): Vector =>
    inTurtleFrame(scale(blend(axes, subtract(point, contact)), size / unitLength));

  const vertices: Vector[] = [];
  const triangles: number[] = [];
  const uv: number[] = [];
  let color: number | undefined;
  do {
    data.line("a patch's name");
    const [top] = data.numbers(1, 'the TOP COLOR');
    color ||= top;
    while (/^[A-Z]{1,2}:/i.test(data.peek())) data.line('the neighbours');
    const numbers: number[] = [];
    while (numbers.length < 48) numbers.push(...data.numbers(3, "a patch's control points"));
    const points = Array.from({ length: 16 }, (_, i) => vectorAt(numbers, i));
    addPatch(points, bezierWeights, rows, columns, vertices, triangles);
    for (const value of patchUv(rows, columns)) uv.push(value);
  } while (data.peek());
  return {
    ...surfaceOf(vertices.map(placed), triangles),
    uv,
    spanningUv: planarUv(vertices.flat()),
    exit: placed(end),
    color: color || undefined,
  };
}

/** Triangles in rayshade's syntax: the word "triangle", then a line for each vertex. */
export function readTriangles(file: SourceFile, size: number): Surface {
  const data = new DataFile(file);
  const vertices: Vector[] = [];
  const uv: number[] = [];
  while (data.peek()) {
    if (!/^triangle/i.test(data.line('a triangle'))) continue;
    for (let corner = 0; corner < 3; corner++) {
      const numbers = data.numbers(3, 'a vertex');
      vertices.push(inTurtleFrame(scale(vectorAt(numbers, 0), size)));
      uv.push(...numbers.slice(6, 8));
    }
  }
  if (vertices.length === 0) throw data.fault('the file has no "triangle"');
  return {
    ...surfaceOf(vertices, [...vertices.keys()]),
    uv: uv.length === 2 * vertices.length ? uv : undefined,
  };
}
