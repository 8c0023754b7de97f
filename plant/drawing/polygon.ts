import earcut from 'earcut';
import { LEAF, MESH } from '../../protocol/geometry/organs.js';
import {
  add,
  cross,
  distance,
  dot,
  norm,
  perpendicular,
  subtract,
  unit,
  type Vector,
} from '../../protocol/geometry/vector.js';
import type { Stroke } from './pen.js';
import type { Sketch } from './sketch.js';

/** Corners closer than this share of the polygon's size are one. */
const COINCIDENT = 1e-6;

/** Fills an outline, which may be concave and need not be flat. Gives the organ, or -1 if there is none. */
export function addPolygon(sketch: Sketch, outline: readonly Vector[], stroke: Stroke): number {
  if (outline.length < 3) return -1;
  const [base] = outline;
  const tip = outline.reduce((far, corner) => (distance(corner, base) > distance(far, base) ? corner : far));
  const tolerance = COINCIDENT * distance(tip, base);
  const corners = outline.filter(
    (corner, i) => distance(corner, outline[(i + 1) % outline.length]) > tolerance,
  );
  if (corners.length < 3) return -1;

  sketch.addMesh(corners, triangulate(corners));
  return sketch.add(LEAF, MESH, base, tip, 0, stroke);
}

/** Indices into `corners`, three to a triangle. */
export function triangulate(corners: readonly Vector[]): number[] {
  const fan: number[] = [];
  const normals: Vector[] = [];
  for (let i = 2; i < corners.length; i++) {
    fan.push(0, i - 1, i);
    normals.push(cross(subtract(corners[i - 1], corners[0]), subtract(corners[i], corners[0])));
  }
  const normal = normals.reduce(add, [0, 0, 0]);
  // A fan covers the outline exactly unless one of its triangles is turned over.
  if (norm(normal) === 0 || normals.every((each) => dot(each, normal) >= 0)) return fan;
  const across = perpendicular(normal);
  const along = cross(unit(normal), across);
  return earcut(corners.flatMap((corner) => [dot(corner, across), dot(corner, along)]));
}
