import { type Bounds, distance, isEmpty, subtract, type Vector } from '../../protocol/geometry/vector.js';
import { KernelMemory } from './kernel-memory.js';
import {
  type WorkerPool,
  type KernelCall,
  type KernelLoop,
  type Meanwhile,
  RESERVED_BYTES,
} from './worker-pool.js';
import { type Geometry, type Part, type PartMesh, partMeshOf } from './part.js';
import { type SceneTree, sceneTreeOf } from './scene-tree.js';
import type { Tile } from './tile.js';
import { buildParts } from './tree-builder.js';

export interface Placed {
  geometry: Geometry;
  at: Vector;
  /** It stands at each of these offsets, and all its copies share its surfaces. */
  copies?: readonly Vector[];
}

export interface Site {
  /** Coordinates are held relative to this, so that 32 bits serve a scene far from the origin as well. */
  centre: Vector;
  groundY: number;
  tile?: Tile;
}

/** The triangle (-1 for none) and the distance, and the weights of its second and third vertex, for each ray. */
export interface Hits {
  triangles: Int32Array;
  values: Float32Array;
}

export const HIT_WORDS = 4;

/** Per waveband: a photon's state, a waiting branch, and the totals of 16 replicates. */
const BAND_BYTES = 32 * 18;
const RAYS_PER_CHUNK = 2048;
/** Building takes four times the memory of what it builds, so a stand is built in lots of about this size. */
const TRIANGLES_AT_ONCE = 2 ** 17;
/** The box around the scene is this much larger, so that photons start clear of it. */
const CLEARANCE = 2e-5;

/** Geometry in the kernel's memory, and the threads that cast rays against it. */
export class Tracer {
  readonly memory: KernelMemory;
  sceneTree: SceneTree;
  /** The kernel's box around the scene, relative to the centre. */
  box: Bounds = { min: [0, 0, 0], max: [0, 0, 0] };
  /** How many parts have been built so far. */
  builds = 0;
  private built = new WeakMap<Geometry, { at: Vector; part: Part }>();
  private readonly bottom: number;
  private sceneEnd: number;
  private level: number;

  constructor(
    private readonly pool: WorkerPool,
    readonly site: Site,
  ) {
    this.memory = new KernelMemory(pool.memory);
    this.bottom = this.memory.top;
    this.level = site.groundY;
    this.sceneTree = sceneTreeOf([], pool.kernel, this.memory);
    this.sceneEnd = this.memory.top;
  }

  /** Geometry that is the same object as in the last scene, in the same place, is not built again. */
  async setScene(scene: readonly Placed[], groundY = this.site.groundY): Promise<void> {
    const parts = this.keptParts(scene);
    const last = this.sceneTree.parts;
    if (groundY === this.level && parts.length === last.length && parts.every((part, i) => part === last[i]))
      return;

    const { memory } = this;
    memory.top = this.bottom;
    const blocks = parts.flatMap((part) => (part ? [part.tables, ...part.trees] : []));
    for (const block of blocks.sort((a, b) => a.address - b.address)) memory.moveToTop(block);
    await this.buildMissing(scene, parts);
    const all = parts as Part[];
    this.built = new WeakMap(scene.map(({ geometry, at }, i) => [geometry, { at, part: all[i] }]));
    this.level = groundY;
    this.sceneTree = sceneTreeOf(
      all,
      this.pool.kernel,
      memory,
      scene.map(({ copies }) => copies),
    );
    this.sceneEnd = memory.top;
    this.box = this.boxAround(this.sceneTree.bounds);
  }

  /** Frees the tables of the last job. Call it before laying out those of the next. */
  begin(): KernelMemory {
    this.memory.top = this.sceneEnd;
    return this.memory;
  }

  /** Each thread gets a workspace for so many wavebands, and `extraBytes` more. */
  async run(
    setup: KernelCall[],
    loop: KernelLoop,
    count: number,
    chunk: number,
    bands = 1,
    { extraBytes = 0, meanwhile }: { extraBytes?: number; meanwhile?: Meanwhile } = {},
  ): Promise<void> {
    const { box, tile } = this;
    const { threads } = this.pool;
    const scratchBytes = RESERVED_BYTES + BAND_BYTES * bands + extraBytes;
    const scratch = this.memory.take(Uint8Array, scratchBytes * threads).byteOffset;
    const scene: KernelCall[] = [['setScene', this.sceneTree.root, ...box.min, ...box.max, this.groundY]];
    if (tile) scene.push(['setTile', ...tile]);
    await this.pool.run(
      { setup: [...scene, ...setup], loop, count, chunk, scratch, scratchBytes, threads },
      meanwhile,
    );
  }

  /**
   * Casts rays (origin relative to the centre, then direction) against the triangles alone.
   * The hits are good until the next job.
   */
  async cast(rays: Float32Array, anyHit = false): Promise<Hits> {
    const memory = this.begin();
    const count = rays.length / 6;
    const address = memory.put(Float32Array, rays);
    const values = memory.take(Float32Array, HIT_WORDS * count);
    await this.run([], ['castRays', address, values.byteOffset, Number(anyHit)], count, RAYS_PER_CHUNK);
    return { values, triangles: new Int32Array(values.buffer, values.byteOffset, values.length) };
  }

  /** Relative to the centre, and a hair low, so that a leaf that lies on the ground is above it. */
  get groundY(): number {
    const level = this.level - this.site.centre[1];
    const { bounds } = this.sceneTree;
    return level - (isEmpty(bounds) ? 0 : CLEARANCE * distance(bounds.min, bounds.max));
  }

  /** Each only once, since its packets hold its numbers in the scene. */
  private keptParts(scene: readonly Placed[]): (Part | undefined)[] {
    const taken = new Set<Part>();
    return scene.map(({ geometry, at }) => {
      const known = this.built.get(geometry);
      if (!known || distance(known.at, at) !== 0 || taken.has(known.part)) return undefined;
      taken.add(known.part);
      return known.part;
    });
  }

  private async buildMissing(scene: readonly Placed[], parts: (Part | undefined)[]): Promise<void> {
    const missing = [...scene.keys()].filter((i) => !parts[i]);
    this.builds += missing.length;
    let [meshed, done] = [0, 0];
    const nextLot = (): PartMesh[] => {
      const meshes: PartMesh[] = [];
      for (let triangles = 0; meshed < missing.length && triangles < TRIANGLES_AT_ONCE; meshed++) {
        const { geometry, at } = scene[missing[meshed]];
        const mesh = partMeshOf(geometry, subtract(at, this.site.centre), this.tile);
        meshes.push(mesh);
        triangles += mesh.surfaceOf.length;
      }
      return meshes;
    };
    for (let lot = nextLot(); lot.length > 0;) {
      const built = await buildParts(lot, this.pool, this.memory, () => void (lot = nextLot()));
      for (const part of built) parts[missing[done++]] = part;
    }
  }

  private get tile(): Tile | undefined {
    const { tile, centre } = this.site;
    return tile && [tile[0] - centre[0], tile[1] - centre[2], tile[2] - centre[0], tile[3] - centre[2]];
  }

  private boxAround(bounds: Bounds): Bounds {
    const { tile, groundY } = this;
    const { min, max }: Bounds = isEmpty(bounds)
      ? { min: [-0.5, groundY, -0.5], max: [0.5, groundY + 1, 0.5] }
      : bounds;
    const margin = CLEARANCE * distance(min, max);
    const [x0, z0, x1, z1] = tile ?? [min[0] - margin, min[2] - margin, max[0] + margin, max[2] + margin];
    return {
      min: [x0, Math.max(groundY, min[1] - margin), z0],
      max: [x1, Math.max(groundY, max[1]) + margin, z1],
    };
  }
}
