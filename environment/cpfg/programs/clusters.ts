import type { Vector } from '../../../protocol/geometry/vector.js';
import { KernelMemory } from '../../tracing/kernel-memory.js';
import {
  type WorkerPool,
  type KernelCall,
  type KernelLoop,
  RESERVED_BYTES,
} from '../../tracing/worker-pool.js';
import { answerable, parameter, type Questions } from '../questions.js';

// kernel/cpfg/voxel-walk.ts gives the layout.
const SPHERE_FIELDS = 10;
const RADIUS = 3;
const SPANS = 4;
/** A thread's own copy of a sphere, its share of the cells of a view, and its entries in lists. */
const WORKSPACE_BYTES_PER_SPHERE = 160;
const SPARE_SPHERES = 16;
/** Fewer threads work if theirs would take more. */
const MOST_SCRATCH_BYTES = 2 ** 30;

/** The leaf clusters of chiba and takenaka, as spheres in the kernel's memory. */
export class Clusters {
  readonly memory: KernelMemory;
  readonly rows: number[];
  readonly radius: Float64Array;
  readonly meanRadius: number;
  readonly largestRadius: number;
  private readonly setup: KernelCall;
  private readonly scratch: { scratch: number; scratchBytes: number; threads: number };

  /** A voxel lists the spheres that touch the sphere around it, widened by `widening` times the largest radius. */
  constructor(
    private readonly pool: WorkerPool,
    questions: Questions,
    radiusFrom: (value: number) => number,
    voxels: Vector,
    widening: number,
  ) {
    const memory = (this.memory = new KernelMemory(pool.memory));
    const rows = (this.rows = answerable(questions));
    this.radius = new Float64Array(rows).map((row) => radiusFrom(parameter(questions, row, 0)));
    this.meanRadius = this.radius.reduce((a, b) => a + b, 0) / rows.length;
    this.largestRadius = this.radius.reduce((a, b) => Math.max(a, b), 0);

    const spheres = memory.take(Float64Array, SPHERE_FIELDS * rows.length);
    rows.forEach((row, i) => {
      for (let axis = 0; axis < 3; axis++)
        spheres[SPHERE_FIELDS * i + axis] = questions.position[3 * row + axis];
      spheres[SPHERE_FIELDS * i + RADIUS] = this.radius[i];
    });
    const grid = memory.put(Float64Array, layGrid(spheres, voxels, widening * this.largestRadius));
    this.setup = [
      'setSpheres',
      spheres.byteOffset,
      rows.length,
      grid,
      Number(voxels.every((count) => count === 1)),
    ];

    const scratchBytes = RESERVED_BYTES + WORKSPACE_BYTES_PER_SPHERE * (rows.length + SPARE_SPHERES);
    const threads = Math.max(1, Math.min(pool.threads, Math.floor(MOST_SCRATCH_BYTES / scratchBytes)));
    this.scratch = {
      scratch: memory.take(Uint8Array, threads * scratchBytes).byteOffset,
      scratchBytes,
      threads,
    };
  }

  run(loop: KernelLoop, count: number, chunk: number): Promise<void> {
    return this.pool.run({ setup: [this.setup], loop, count, chunk, ...this.scratch });
  }
}

/** Fits a grid around the spheres, and gives each its spans. */
function layGrid(spheres: Float64Array, voxels: Vector, widestBeam: number): number[] {
  const corner = [Infinity, Infinity, Infinity];
  const size = voxels.map((count, axis) => {
    let end = -Infinity;
    for (let at = 0; at < spheres.length; at += SPHERE_FIELDS) {
      corner[axis] = Math.min(corner[axis], spheres[at + axis] - spheres[at + RADIUS]);
      end = Math.max(end, spheres[at + axis] + spheres[at + RADIUS]);
    }
    return (end - corner[axis]) / count;
  });
  const margin = Math.hypot(...size) / 2 + widestBeam;
  for (let at = 0; at < spheres.length; at += SPHERE_FIELDS) {
    for (let axis = 0; axis < 3; axis++) {
      const middle = (spheres[at + axis] - corner[axis]) / size[axis] - 0.5;
      const reach = (spheres[at + RADIUS] + margin) / size[axis];
      spheres[at + SPANS + 2 * axis] = Math.max(0, Math.ceil(middle - reach));
      spheres[at + SPANS + 2 * axis + 1] = Math.min(voxels[axis] - 1, Math.floor(middle + reach));
    }
  }
  return [...corner, ...size, margin];
}
