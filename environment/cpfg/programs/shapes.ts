import { Column } from '../../../protocol/common/column.js';
import { RunError } from '../../../protocol/common/failure.js';
import type { GroupedMesh } from '../../../protocol/geometry/tessellate.js';
import type { Questions } from '../questions.js';

const CYLINDER_SIDES = 8;

/** The modules that stand for objects, each with two measures. */
export const SHAPE_NAMES = ['P', 'T', 'I'];

/** A group of triangles for each row: the rhombus P, the triangle T or the cylinder I after its ?E, or none. */
export function shapesAfter(questions: Questions): GroupedMesh {
  const {
    position,
    heading,
    cpfg: { left, up, names, following, firstValue, values },
  } = questions;
  const count = questions.stem.length;
  const vertices = new Column(Float32Array, 12 * count);
  const triangles = new Column(Uint32Array, 6 * count);
  const firstTriangle = new Uint32Array(count + 1);
  let triangleCount = 0;

  function vertex(row: number, along: number, aside: number, above = 0): number {
    const at = vertices.extend(3);
    for (let k = 0, i = 3 * row; k < 3; k++, i++)
      vertices.data[at + k] = position[i] + along * heading[i] + aside * left[i] + above * up[i];
    return at / 3;
  }
  function triangle(a: number, b: number, c: number): void {
    const at = triangles.extend(3);
    triangles.data[at] = a;
    triangles.data[at + 1] = b;
    triangles.data[at + 2] = c;
    triangleCount++;
  }
  function quad(a: number, b: number, c: number, d: number): void {
    triangle(a, b, c);
    triangle(a, c, d);
  }

  for (let row = 0; row < count; row++) {
    const name = names[following[row]];
    const first = firstValue[row];
    if (firstValue[row + 1] - first < 2 && SHAPE_NAMES.includes(name))
      throw new RunError('service', `${name} after ?E needs two parameters, its half width and its length`);
    const half = values[first];
    const length = values[first + 1];
    if (name === 'P')
      quad(
        vertex(row, 0, 0),
        vertex(row, length / 2, half),
        vertex(row, length, 0),
        vertex(row, length / 2, -half),
      );
    else if (name === 'T') triangle(vertex(row, 0, -half), vertex(row, 0, half), vertex(row, length, 0));
    else if (name === 'I') {
      const rim = (side: number, along: number): number => {
        const angle = (2 * Math.PI * side) / CYLINDER_SIDES;
        return vertex(row, along, half * Math.cos(angle), half * Math.sin(angle));
      };
      for (let side = 0; side < CYLINDER_SIDES; side++)
        quad(rim(side, 0), rim(side + 1, 0), rim(side + 1, length), rim(side, length));
    }
    firstTriangle[row + 1] = triangleCount;
  }
  return { vertices: vertices.view(), triangles: triangles.view(), firstTriangle };
}
