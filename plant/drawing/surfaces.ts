import { MESH } from '../../protocol/geometry/organs.js';
import type { Mesh } from '../../protocol/geometry/tessellate.js';
import { addScaled, boundsOf, scale, type Vector } from '../../protocol/geometry/vector.js';
import type { Pose } from './pose.js';
import type { Stroke } from './pen.js';
import type { Sketch } from './sketch.js';

/** A shape in the turtle's frame: y along its heading, x to its right, and z out of a leaf's upper side. */
export interface Surface extends Mesh {
  /** The point farthest from the turtle. */
  tip: Vector;
  /** Where the turtle stands afterwards, if it moves. */
  exit?: Vector;
  /** Its own index into a colour map. */
  color?: number;
  /** Its own texture, which @Tx does not change. */
  texture?: number;
  /** u and v for each vertex: patch by patch, and for an image that spans the whole. */
  uv?: readonly number[];
  spanningUv?: readonly number[];
}

/** Lays an image over the bounds of the vertices, in the plane of x and y. */
export function planarUv(vertices: ArrayLike<number>): number[] {
  const { min, max } = boundsOf(vertices);
  return Array.from({ length: (2 * vertices.length) / 3 }, (_, i) => {
    const axis = i % 2;
    return (vertices[3 * (i >> 1) + axis] - min[axis]) / (max[axis] - min[axis] || 1);
  });
}

export function surfaceOf(vertices: readonly Vector[], triangles: readonly number[]): Surface {
  const reach = (point: Vector): number => Math.hypot(...point);
  const tip = vertices.reduce((far, vertex) => (reach(vertex) > reach(far) ? vertex : far), [0, 0, 0]);
  return { vertices: Float32Array.from(vertices.flat()), triangles: Uint32Array.from(triangles), tip };
}

export function stretched(surface: Surface, size: number): Surface {
  return {
    ...surface,
    vertices: surface.vertices.map((value) => value * size),
    tip: scale(surface.tip, size),
  };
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
  const firstValue = sketch.vertices.extend(vertices.length);
  const firstCorner = sketch.triangles.extend(triangles.length);
  const [placed, corners] = [sketch.vertices.data, sketch.triangles.data];
  for (let axis = 0; axis < 3; axis++) {
    const from = position[axis];
    const alongX = a[axis];
    const alongY = b[axis];
    const alongZ = c[axis];
    for (let at = 0; at < vertices.length; at += 3) {
      placed[firstValue + at + axis] =
        from + vertices[at] * alongX + vertices[at + 1] * alongY + vertices[at + 2] * alongZ;
    }
  }
  const firstVertex = (firstValue / 3) | 0;
  for (let at = 0; at < triangles.length; at++) corners[firstCorner + at] = firstVertex + triangles[at];
  const end = addScaled(addScaled(addScaled(position, a, tip[0]), b, tip[1]), c, tip[2]);
  return sketch.add(kind, MESH, position, end, 0, stroke);
}
