import { MESH, type Organs, triangleArea } from '../../protocol/organs.js';
import { type GroupedMesh, tessellate } from '../../protocol/tessellate.js';
import { type Bounds, boundsOf, EMPTY_BOUNDS, type Vector } from '../../protocol/vector.js';
import { PackedTree } from '../packed-tree.js';
import { fold, type FoldedTree } from './fold.js';
import { type Tile, withCopiesInTile } from './tile.js';

/** A plant, an obstacle or a mesh file. Its surfaces are its organs or its groups. */
export type Geometry = Organs | GroupedMesh;

/** Offset and tile are relative to the tracer's centre. */
export interface PartOrder {
  geometry: Geometry;
  offset: Vector;
  tile?: Tile;
}

/** One geometry's own tree, which can be built on any thread and kept until the geometry changes. */
export interface Part {
  /** Absent if there are no triangles. */
  tree?: FoldedTree;
  bounds: Bounds;
  firstTriangle: Uint32Array;
  /** For each triangle, the area of its surface up to and with it. */
  areaUpTo: Float32Array;
  /** For each surface, whether it is the wall of a stem or a sphere. */
  isWall?: Uint8Array;
}

/** On a surface's number: rays pass outward through it, so that a query inside its own stem sees the sky. */
const WALL_BIT = 2 ** 31;

export function buildPart({ geometry, offset, tile }: PartOrder): Part {
  const { vertices: own, triangles, firstTriangle } = 'kind' in geometry ? tessellate(geometry) : geometry;
  const count = triangles.length / 3;
  const areaUpTo = new Float32Array(count);
  if (count === 0) return { bounds: EMPTY_BOUNDS, firstTriangle, areaUpTo };

  const isWall = 'kind' in geometry ? geometry.shape.map((shape) => Number(shape !== MESH)) : undefined;
  const surfaceOf = new Uint32Array(count);
  for (let surface = 0; surface + 1 < firstTriangle.length; surface++) {
    for (let t = firstTriangle[surface], area = 0; t < firstTriangle[surface + 1]; t++) {
      surfaceOf[t] = isWall?.[surface] ? WALL_BIT + surface : surface;
      areaUpTo[t] = area += triangleArea(own, triangles, t);
    }
  }
  const vertices = new Float32Array(own.length);
  for (let i = 0; i < own.length; i++) vertices[i] = own[i] + offset[i % 3];

  const placed = { vertices, triangles, surfaceOf };
  const mesh = tile ? withCopiesInTile(placed, tile) : placed;
  const packed = new PackedTree(mesh);
  return {
    tree: fold(packed, mesh, mesh.surfaceOf),
    bounds: boundsOf(packed.boxes.subarray(0, 6)),
    firstTriangle,
    areaUpTo,
    isWall,
  };
}
