import { MESH } from '../../protocol/geometry/organs.js';
import type { Mesh } from '../../protocol/geometry/tessellate.js';
import { boundsOf, scale, type Vector } from '../../protocol/geometry/vector.js';
import type { Pose } from './pose.js';
import { HEADING, LEFT, UP } from './pose-arithmetic.js';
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
  const { values, top } = pose;
  const x = -size[0] * pose.scale;
  const y = size[1] * pose.scale;
  const z = -size[2] * pose.scale;
  // Its three axes, in locals, which the loop keeps in registers.
  const ax = values[top + LEFT] * x,
    ay = values[top + LEFT + 1] * x,
    az = values[top + LEFT + 2] * x;
  const bx = values[top + HEADING] * y,
    by = values[top + HEADING + 1] * y,
    bz = values[top + HEADING + 2] * y;
  const cx = values[top + UP] * z,
    cy = values[top + UP + 1] * z,
    cz = values[top + UP + 2] * z;
  const { position } = pose;
  const px = position[0],
    py = position[1],
    pz = position[2];
  const coordinates = vertices.length;
  const firstValue = sketch.vertices.extend(coordinates);
  const placed = sketch.vertices.data;
  for (let at = 0; at < coordinates; at += 3) {
    const u = vertices[at],
      v = vertices[at + 1],
      w = vertices[at + 2];
    placed[firstValue + at] = px + u * ax + v * bx + w * cx;
    placed[firstValue + at + 1] = py + u * ay + v * by + w * cy;
    placed[firstValue + at + 2] = pz + u * az + v * bz + w * cz;
  }
  const firstCorner = sketch.triangles.extend(triangles.length);
  const corners = sketch.triangles.data;
  const firstVertex = (firstValue / 3) | 0;
  for (let at = 0; at < triangles.length; at++) corners[firstCorner + at] = firstVertex + triangles[at];
  const u = tip[0],
    v = tip[1],
    w = tip[2];
  const end: Vector = [
    px + u * ax + v * bx + w * cx,
    py + u * ay + v * by + w * cy,
    pz + u * az + v * bz + w * cz,
  ];
  return sketch.add(kind, MESH, position, end, 0, stroke);
}
