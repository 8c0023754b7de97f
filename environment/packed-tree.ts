// A three-mesh-bvh tree as `MeshBVH.serialize` gives it. The version is pinned, and a test checks this layout.
//   node, 32 bytes: min x y z, max x y z | distance to the right child, or a leaf's first entry | count, leaf flag
// A node's left child follows it.

import { BufferAttribute, BufferGeometry } from 'three';
import { CENTER, MeshBVH } from 'three-mesh-bvh';
import type { Mesh } from '../protocol/geometry/tessellate.js';

const WORDS_PER_NODE = 8;
const LEAF_FLAG = 0xffff;
const MAX_DEPTH = 100;
const LEAF_SIZE = 4;

export function geometryOf({ vertices, triangles }: Mesh): BufferGeometry {
  return new BufferGeometry()
    .setAttribute('position', new BufferAttribute(vertices, 3))
    .setIndex(new BufferAttribute(triangles, 1));
}

export class PackedTree {
  /** Node n has its box at 8n. */
  readonly boxes: Float32Array;
  /** The triangles, in the order of the leaves. */
  readonly entries: Uint16Array | Uint32Array;
  private readonly words: Uint32Array;

  /** The mesh needs at least one triangle. */
  constructor(mesh: Mesh) {
    const options = {
      strategy: CENTER,
      indirect: true,
      targetLeafSize: LEAF_SIZE,
      // Triangles that share a centre would otherwise share a leaf, whose count has only 16 bits.
      _strictLeafSize: LEAF_SIZE,
      maxDepth: MAX_DEPTH,
      setBoundingBox: false,
      verbose: false,
    };
    const { roots, indirectBuffer } = MeshBVH.serialize(new MeshBVH(geometryOf(mesh), options), {
      cloneBuffers: false,
    });
    this.boxes = new Float32Array(roots[0]);
    this.words = new Uint32Array(roots[0]);
    this.entries = indirectBuffer as Uint16Array | Uint32Array;
  }

  /** A tree over boxes, six numbers each. A triangle from one corner to the other has the same bounds. */
  static overBoxes(boxes: Float32Array): PackedTree {
    const triangles = new Uint32Array(boxes.length / 2);
    for (let i = 0; i < triangles.length; i++) triangles[i] = 2 * Math.floor(i / 3) + (i % 3 === 1 ? 1 : 0);
    return new PackedTree({ vertices: boxes, triangles });
  }

  get nodeCount(): number {
    return this.words.length / WORDS_PER_NODE;
  }

  boxAt(node: number): number {
    return WORDS_PER_NODE * node;
  }

  isLeaf(node: number): boolean {
    return this.words[WORDS_PER_NODE * node + 7] >>> 16 === LEAF_FLAG;
  }

  rightChild(node: number): number {
    return node + this.words[WORDS_PER_NODE * node + 6];
  }

  firstEntry(leaf: number): number {
    return this.words[WORDS_PER_NODE * leaf + 6];
  }

  entryCount(leaf: number): number {
    return this.words[WORDS_PER_NODE * leaf + 7] & 0xffff;
  }
}
