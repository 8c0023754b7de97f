import { add, type Vector, vectorAt } from '../../../protocol/geometry/vector.js';
import type { Piece } from '../../scenery/scenery.js';

/** A triangle's corners in the scene's coordinates. */
export const cornersOf = ({ mesh, at }: Piece, triangle: number): Vector[] =>
  [0, 1, 2].map((corner) => add(at, vectorAt(mesh.vertices, mesh.triangles[3 * triangle + corner])));

export function* trianglesOf({ mesh: { firstTriangle } }: Piece, group: number): Generator<number> {
  for (let triangle = firstTriangle[group]; triangle < firstTriangle[group + 1]; triangle++) yield triangle;
}

export const triangleCount = (pieces: readonly Piece[]): number =>
  pieces.reduce((sum, { mesh }) => sum + mesh.triangles.length / 3, 0);

/** With z up and y north. */
export const zUp = ([x, y, z]: Vector): Vector => [x, -z, y];
