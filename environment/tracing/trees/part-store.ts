import { nextTurn } from '../../../protocol/common/next-turn.js';
import { distance, type Vector } from '../../../protocol/geometry/vector.js';
import type { KernelMemory } from '../kernel-memory.js';
import type { Geometry, Part, PartMesh } from './part.js';
import { buildParts } from './tree-builder.js';
import type { WorkerPool } from '../worker-pool.js';

export interface Placed {
  geometry: Geometry;
  at: Vector;
  /** It stands at each of these offsets, and all its copies share its surfaces. */
  copies?: readonly Vector[];
}

/** Building takes four times the memory of what it builds, so a stand is built in lots of about this size. */
const TRIANGLES_AT_ONCE = 2 ** 17;

/** The parts at the bottom of the kernel's memory. Geometry that is the same object, in the same place, is not built again. */
export class PartStore {
  /** How many parts have been built so far. */
  builds = 0;
  private readonly bottom: number;
  private readonly built = new WeakMap<Geometry, { at: Vector; part: Part }>();
  private held = new Set<Part>();
  /** Those that were built ahead of their scene. Their plants were growing, so the next scene is unlikely to have them. */
  private readonly early = new WeakSet<Part>();
  private expected: Placed[] = [];
  private buildingAhead?: Promise<void>;
  private isAhead = false;

  constructor(
    private readonly pool: WorkerPool,
    private readonly memory: KernelMemory,
    private readonly meshOf: (placed: Placed) => PartMesh,
  ) {
    this.bottom = memory.top;
  }

  /** Starts to build a part of the next scene. The last scene is then no longer good. */
  expect(placed: Placed): void {
    if (!this.isAhead) this.keepOnly([...this.held].filter((part) => !this.early.has(part)));
    this.isAhead = true;
    this.expected.push(placed);
    // Whatever fails here is tried again with the whole scene, which reports it.
    this.buildingAhead ??= this.buildExpected()
      .catch(() => undefined)
      .finally(() => (this.buildingAhead = undefined));
  }

  /** Whether `parts`, which were given last, are those of this scene and have not moved. */
  stillHas(scene: readonly Placed[], parts: readonly Part[]): boolean {
    return (
      !this.isAhead &&
      scene.length === parts.length &&
      this.known(scene).every((part, i) => part === parts[i])
    );
  }

  /** Forgets all others, and leaves the memory's top just above these. */
  async partsOf(scene: readonly Placed[]): Promise<Part[]> {
    await this.buildingAhead;
    [this.expected, this.isAhead] = [[], false];
    const known = this.known(scene);
    this.keepOnly(known.filter((part) => part !== undefined));
    const fresh = (await this.build(scene.filter((_, i) => !known[i]))).reverse();
    return known.map((part) => part ?? (fresh.pop() as Part));
  }

  private async buildExpected(): Promise<void> {
    // Each turn reads more plants, which are then built on several threads.
    for (await nextTurn(); this.expected.length > 0 && this.pool.isOpen; await nextTurn())
      for (const part of await this.build(this.expected.splice(0))) this.early.add(part);
  }

  /** Each only once, since its packets hold its numbers in the scene. */
  private known(scene: readonly Placed[]): (Part | undefined)[] {
    const free = new Set(this.held);
    return scene.map(({ geometry, at }) => {
      const known = this.built.get(geometry);
      return known && distance(known.at, at) === 0 && free.delete(known.part) ? known.part : undefined;
    });
  }

  private keepOnly(parts: readonly Part[]): void {
    this.held = new Set(parts);
    this.memory.top = this.bottom;
    const blocks = parts.flatMap((part) => [part.tables, ...part.trees]);
    for (const block of blocks.sort((a, b) => a.address - b.address)) this.memory.moveToTop(block);
  }

  private async build(missing: readonly Placed[]): Promise<Part[]> {
    const parts: Part[] = [];
    let meshed = 0;
    const nextLot = (): PartMesh[] => {
      const meshes: PartMesh[] = [];
      for (let triangles = 0; meshed < missing.length && triangles < TRIANGLES_AT_ONCE; meshed++) {
        meshes.push(this.meshOf(missing[meshed]));
        triangles += meshes[meshes.length - 1].surfaceOf.length;
      }
      return meshes;
    };
    for (let lot = nextLot(); lot.length > 0;)
      for (const part of await buildParts(lot, this.pool, this.memory, () => void (lot = nextLot()))) {
        const { geometry, at } = missing[parts.push(part) - 1];
        this.built.set(geometry, { at, part });
        this.held.add(part);
        this.builds++;
      }
    return parts;
  }
}
