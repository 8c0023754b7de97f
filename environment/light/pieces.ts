import type { Mesh } from '../../protocol/tessellate.js';
import { boundsOf, subtract } from '../../protocol/vector.js';

/** Triangles that get a tree of their own. */
export interface Piece extends Mesh {
  surfaceOf: Uint32Array;
  /** Each triangle's number in its part. Absent if the piece is all of the part. */
  numbers?: Uint32Array;
}

/** The cuts do not depend on the number of threads, so that any number traces the same trees. */
const MOST_TRIANGLES = 2 ** 16;
const MOST_HALVINGS = 6;

/** Halves a large mesh in space, as the top of its tree would, so that several threads can build it. */
export function piecesOf(mesh: Piece): Piece[] {
  const { vertices, surfaceOf } = mesh;
  if (surfaceOf.length <= MOST_TRIANGLES) return [mesh];
  const { min, max } = boundsOf(vertices);
  const all = new Uint32Array(surfaceOf.length);
  for (let triangle = 0; triangle < all.length; triangle++) all[triangle] = triangle;

  const halved = (numbers: Uint32Array, low: number[], sides: number[], depth: number): Uint32Array[] => {
    if (numbers.length <= MOST_TRIANGLES || depth === MOST_HALVINGS)
      return numbers.length > 0 ? [numbers] : [];
    const axis = sides.indexOf(Math.max(...sides));
    const half = sides.with(axis, sides[axis] / 2);
    const middle = low[axis] + half[axis];
    const below = partition(mesh, numbers, axis, middle);
    return [
      ...halved(numbers.subarray(0, below), low, half, depth + 1),
      ...halved(numbers.subarray(below), low.with(axis, middle), half, depth + 1),
    ];
  };
  return halved(all, [...min], [...subtract(max, min)], 0).map((numbers) => copyOf(mesh, numbers));
}

/** With vertices of its own, so that sending it to a thread sends no more. */
function copyOf({ vertices, triangles, surfaceOf }: Piece, numbers: Uint32Array): Piece {
  const own = {
    vertices: new Float32Array(9 * numbers.length),
    triangles: new Uint32Array(3 * numbers.length),
    surfaceOf: new Uint32Array(numbers.length),
    numbers: numbers.slice(),
  };
  for (let i = 0; i < numbers.length; i++) {
    own.surfaceOf[i] = surfaceOf[numbers[i]];
    for (let corner = 3 * i, source = 3 * numbers[i]; corner < 3 * i + 3; corner++, source++) {
      own.triangles[corner] = corner;
      for (let axis = 0; axis < 3; axis++)
        own.vertices[3 * corner + axis] = vertices[3 * triangles[source] + axis];
    }
  }
  return own;
}

/** Moves the triangles whose first corner is below `middle` to the front, and gives how many they are. */
function partition(
  { vertices, triangles }: Mesh,
  numbers: Uint32Array,
  axis: number,
  middle: number,
): number {
  let below = 0;
  for (let i = 0; i < numbers.length; i++) {
    const triangle = numbers[i];
    numbers[i] = numbers[below];
    numbers[below] = triangle;
    below += Number(vertices[3 * triangles[3 * triangle] + axis] < middle);
  }
  return below;
}
