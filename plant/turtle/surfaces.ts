import { MESH } from '../../protocol/organs.js';
import type { Mesh } from '../../protocol/tessellate.js';
import { addScaled, scale, type Vector } from '../../protocol/vector.js';
import type { Pose } from './pose.js';
import type { Sketch, Stroke } from './sketch.js';

/** A shape in the turtle's frame: y along its heading, x to its right, and z out of a leaf's upper side. */
export interface Surface extends Mesh {
  /** The point farthest from the turtle. */
  tip: Vector;
}

export function surfaceOf(vertices: readonly Vector[], triangles: readonly number[]): Surface {
  const reach = (point: Vector): number => Math.hypot(...point);
  const tip = vertices.reduce((far, vertex) => (reach(vertex) > reach(far) ? vertex : far), [0, 0, 0]);
  return { vertices: Float32Array.from(vertices.flat()), triangles: Uint32Array.from(triangles), tip };
}

/** Puts a copy of the surface where the turtle is, stretched by `size`. */
export function addSurface(
  sketch: Sketch,
  kind: number,
  surface: Surface,
  pose: Pose,
  size: Vector,
  stroke: Stroke,
): number {
  const { vertices, triangles, tip } = surface;
  const { position } = pose;
  const a = scale(pose.left, -size[0] * pose.scale);
  const b = scale(pose.heading, size[1] * pose.scale);
  const c = scale(pose.up, -size[2] * pose.scale);
  const first = sketch.vertexCount;
  for (let at = 0; at < vertices.length; at += 3) {
    const x = vertices[at];
    const y = vertices[at + 1];
    const z = vertices[at + 2];
    sketch.vertices.push3(
      position[0] + x * a[0] + y * b[0] + z * c[0],
      position[1] + x * a[1] + y * b[1] + z * c[1],
      position[2] + x * a[2] + y * b[2] + z * c[2],
    );
  }
  for (let at = 0; at < triangles.length; at += 3) {
    sketch.triangles.push3(first + triangles[at], first + triangles[at + 1], first + triangles[at + 2]);
  }
  const end = addScaled(addScaled(addScaled(position, a, tip[0]), b, tip[1]), c, tip[2]);
  return sketch.add(kind, MESH, position, end, 0, stroke);
}
