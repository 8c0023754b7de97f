import type { Mesh } from '../../protocol/geometry/tessellate.js';

/** Unit normals, from the triangles that share each vertex. */
export function vertexNormals({ vertices, triangles }: Mesh): Float32Array {
  const sums = new Float64Array(vertices.length);
  for (let at = 0; at < triangles.length; at += 3) addNormal(vertices, triangles, at, sums);
  const normals = new Float32Array(vertices.length);
  for (let at = 0; at < sums.length; at += 3) putUnit(sums, at, normals);
  return normals;
}

function addNormal(vertices: Float32Array, triangles: Uint32Array, at: number, sums: Float64Array): void {
  const a = 3 * triangles[at];
  const b = 3 * triangles[at + 1];
  const c = 3 * triangles[at + 2];
  for (let axis = 0; axis < 3; axis++) {
    const u = axis === 2 ? 0 : axis + 1;
    const v = axis === 0 ? 2 : axis - 1;
    const part =
      (vertices[b + u] - vertices[a + u]) * (vertices[c + v] - vertices[a + v]) -
      (vertices[b + v] - vertices[a + v]) * (vertices[c + u] - vertices[a + u]);
    sums[a + axis] += part;
    sums[b + axis] += part;
    sums[c + axis] += part;
  }
}

function putUnit(sums: Float64Array, at: number, normals: Float32Array): void {
  const length = Math.sqrt(sums[at] ** 2 + sums[at + 1] ** 2 + sums[at + 2] ** 2);
  for (let axis = 0; axis < 3; axis++)
    normals[at + axis] = length > 0 ? sums[at + axis] / length : Number(axis === 1);
}
