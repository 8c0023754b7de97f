// Has the kernel build trees, on all threads. kernel/rays/build.ts and split.ts give the layouts.

import { boundsOf } from '../../protocol/geometry/vector.js';
import { type Block, CACHE_LINE_BYTES, type KernelMemory } from './kernel-memory.js';
import type { Part, PartMesh, Tree } from './part.js';
import { NODE_WORDS, PACKET_WORDS } from './wide-tree.js';
import { type KernelLoop, type Meanwhile, RESERVED_BYTES, type WorkerPool } from './worker-pool.js';

const MESH_WORDS = 12;
const RANGE_WORDS = 12;
const [FIRST, END] = [8, 9];
const REFERENCE_WORDS = 8;

/** A tree has no more. The cuts do not depend on the number of threads, so that any number traces the same trees. */
const MOST_TRIANGLES = 2 ** 15;
/** After so many rounds of splitting by area, what is still too large is halved. */
const MOST_ROUNDS_BY_AREA = 24;

/** A packet has two triangles or more, and a node that has room left has only packets. */
const mostBytesOfTrees = (triangles: number): number =>
  4 * Math.ceil(triangles * (PACKET_WORDS / 2 + NODE_WORDS / 3));
const BYTES_TO_SPARE = 4 * (NODE_WORDS + PACKET_WORDS) + CACHE_LINE_BYTES;

/** Leaves the parts one after another at the top of the memory, where their trees are still to be mended. */
export function buildParts(
  meshes: readonly PartMesh[],
  pool: WorkerPool,
  memory: KernelMemory,
  meanwhile: Meanwhile,
): Promise<Part[]> {
  return new TreeBuilder(pool, memory, meanwhile).build(meshes);
}

/** It works above the room that the parts may need at most, and then closes the gaps. */
class TreeBuilder {
  private scratch = 0;

  constructor(
    private readonly pool: WorkerPool,
    private readonly memory: KernelMemory,
    private readonly meanwhile: Meanwhile,
  ) {}

  async build(meshes: readonly PartMesh[]): Promise<Part[]> {
    const { memory } = this;
    const bottom = memory.top;
    const counts = meshes.map(({ surfaceOf }) => surfaceOf.length);
    const tables = counts.map((count) => memory.reserve(8 * count));
    const mostTrees = (count: number): number =>
      1 + MOST_ROUNDS_BY_AREA * Math.floor((2 * count) / MOST_TRIANGLES);
    const room = memory.reserve(
      counts.reduce((sum, count) => sum + mostBytesOfTrees(count) + BYTES_TO_SPARE * mostTrees(count), 0),
    );
    this.scratch = memory.reserve(RESERVED_BYTES * this.pool.threads).address;
    const ranges = await this.cutToSize(await this.listTriangles(meshes, tables));
    const trees = await this.buildTrees(ranges.flat(), room.address);

    memory.top = bottom;
    for (const block of [...tables, ...trees]) memory.moveToTop(block);
    return meshes.map(({ firstTriangle, shape }, i) => ({
      trees: trees.splice(0, ranges[i].length),
      tables: tables[i],
      triangleCount: counts[i],
      firstTriangle,
      shape,
      numberedFrom: { triangle: 0, surface: 0 },
    }));
  }

  /** Gives each mesh's range, or none if it has no triangles. */
  private async listTriangles(
    meshes: readonly PartMesh[],
    tables: readonly Block[],
  ): Promise<Uint32Array[][]> {
    const { memory } = this;
    const records = memory.take(Uint32Array, MESH_WORDS * meshes.length);
    const floats = new Float32Array(records.buffer, records.byteOffset, records.length);
    const ranges = memory.take(Uint32Array, RANGE_WORDS * meshes.length);
    meshes.forEach(({ vertices, triangles, surfaceOf, offset }, i) => {
      const fields = [
        memory.put(Float32Array, vertices),
        memory.put(Uint32Array, triangles),
        memory.put(Uint32Array, surfaceOf),
        tables[i].address,
        memory.reserve(4 * REFERENCE_WORDS * surfaceOf.length).address,
        surfaceOf.length,
      ];
      floats.set([...offset, 0], MESH_WORDS * i);
      records.set(fields, MESH_WORDS * i + 4);
    });
    await this.run(['listTriangles', records.byteOffset, ranges.byteOffset], meshes.length);
    return meshes.map(({ surfaceOf }, i) =>
      surfaceOf.length > 0 ? [ranges.subarray(RANGE_WORDS * i, RANGE_WORDS * (i + 1))] : [],
    );
  }

  private async cutToSize(rangesOfMeshes: Uint32Array[][]): Promise<Uint32Array[][]> {
    for (let round = 0; ; round++) {
      const pairs: number[] = [];
      for (const ranges of rangesOfMeshes)
        for (const range of ranges.filter((each) => countOf(each) > MOST_TRIANGLES)) {
          const other = this.memory.take(Uint32Array, RANGE_WORDS);
          pairs.push(range.byteOffset, other.byteOffset);
          ranges.push(other);
        }
      if (pairs.length === 0) return rangesOfMeshes;
      const byArea = Number(round < MOST_ROUNDS_BY_AREA);
      await this.run(['splitRanges', this.memory.put(Uint32Array, pairs), byArea], pairs.length / 2);
    }
  }

  private async buildTrees(ranges: readonly Uint32Array[], firstAddress: number): Promise<Tree[]> {
    const orders = this.memory.take(Uint32Array, 2 * ranges.length);
    let next = firstAddress;
    const addresses = ranges.map((range, i) => {
      const address = next;
      next += mostBytesOfTrees(countOf(range)) + BYTES_TO_SPARE;
      next -= next % CACHE_LINE_BYTES;
      orders.set([range.byteOffset, address], 2 * i);
      return address;
    });
    await this.run(['buildTrees', orders.byteOffset], ranges.length, this.meanwhile);
    return addresses.map((address, i) => {
      const box = new Float32Array(ranges[i].buffer, ranges[i].byteOffset, FIRST);
      const bounds = boundsOf([...box.subarray(0, 3), ...box.subarray(4, 7)]);
      return { address, bytes: orders[2 * i + 1] - address, linkedFor: address, bounds };
    });
  }

  private run(loop: KernelLoop, count: number, meanwhile?: Meanwhile): Promise<void> {
    const { pool, scratch } = this;
    return pool.run(
      {
        setup: [],
        loop,
        count,
        chunk: 1,
        scratch,
        scratchBytes: RESERVED_BYTES,
        threads: pool.threads,
      },
      meanwhile,
    );
  }
}

const countOf = (range: Uint32Array): number => (range[END] - range[FIRST]) / (4 * REFERENCE_WORDS);
