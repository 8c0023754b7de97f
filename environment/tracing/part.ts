import { MESH, type Organs, triangleArea } from '../../protocol/geometry/organs.js';
import { type GroupedMesh, tessellate } from '../../protocol/geometry/tessellate.js';
import type { Vector } from '../../protocol/geometry/vector.js';
import { PackedTree } from '../packed-tree.js';
import { fold, type FoldedTree } from './wide-tree.js';
import { type Submesh, submeshesOf } from './submeshes.js';
import { type Tile, withCopiesInTile } from './tile.js';

/** A plant, an obstacle or a mesh file. Its surfaces are its organs or its groups. */
export type Geometry = Organs | GroupedMesh;

/** Offset and tile are relative to the tracer's centre. */
export interface PartOrder {
  geometry: Geometry;
  offset: Vector;
  tile?: Tile;
}

/** One geometry's own trees, which can be built on any thread and kept until the geometry changes. */
export interface Part {
  trees: FoldedTree[];
  /** A large geometry leaves its trees to be built from these, by several threads. */
  unbuilt: Submesh[];
  firstTriangle: Uint32Array;
  /** For each triangle, the area of its surface up to and with it. */
  areaUpTo: Float32Array;
  /** For each surface, whether it is the wall of a stem or a sphere. */
  isWall?: Uint8Array;
}

/** On a surface's number: rays pass outward through it, so that a query inside its own stem sees the sky. */
const WALL_BIT = 2 ** 31;

export type BuildOrder = PartOrder | Submesh;
export type Built = Part | FoldedTree;

export const build = (order: BuildOrder): Built =>
  'geometry' in order ? buildPart(order) : buildTree(order);

function buildPart({ geometry, offset, tile }: PartOrder): Part {
  const { vertices: own, triangles, firstTriangle } = 'kind' in geometry ? tessellate(geometry) : geometry;
  const count = triangles.length / 3;
  const areaUpTo = new Float32Array(count);
  if (count === 0) return { trees: [], unbuilt: [], firstTriangle, areaUpTo };

  const isWall = 'kind' in geometry ? geometry.shape.map((shape) => Number(shape !== MESH)) : undefined;
  const surfaceOf = new Uint32Array(count);
  for (let surface = 0; surface + 1 < firstTriangle.length; surface++) {
    for (let t = firstTriangle[surface], area = 0; t < firstTriangle[surface + 1]; t++) {
      surfaceOf[t] = isWall?.[surface] ? WALL_BIT + surface : surface;
      areaUpTo[t] = area += triangleArea(own, triangles, t);
    }
  }
  const vertices = new Float32Array(own.length);
  for (let axis = 0; axis < 3; axis++) {
    const shift = offset[axis];
    for (let i = axis; i < own.length; i += 3) vertices[i] = own[i] + shift;
  }

  const placed = { vertices, triangles, surfaceOf };
  const submeshes = submeshesOf(tile ? withCopiesInTile(placed, tile) : placed);
  const [trees, unbuilt] = submeshes.length === 1 ? [submeshes.map(buildTree), []] : [[], submeshes];
  return { trees, unbuilt, firstTriangle, areaUpTo, isWall };
}

const buildTree = (submesh: Submesh): FoldedTree => fold(new PackedTree(submesh), submesh);
