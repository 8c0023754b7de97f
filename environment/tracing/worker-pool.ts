/** The kernel's exports. All take numbers and work on the shared memory. */
export type KernelCall = [
  name:
    | 'setScratch'
    | 'setScene'
    | 'setTile'
    | 'setOptics'
    | 'setEmitters'
    | 'setSensors'
    | 'setReadings'
    | 'setTallies'
    | 'setSpheres'
    | 'setStage'
    | 'setPieces'
    | 'setPattern'
    | 'setLamps',
  ...values: number[],
];
export type KernelLoop = [
  name:
    | 'listTriangles'
    | 'splitRanges'
    | 'buildTrees'
    | 'castRays'
    | 'exposeTiles'
    | 'drawSheets'
    | 'gatherLight'
    | 'findSunflecks'
    | 'emitPhotons'
    | 'shadeAlong'
    | 'shadeFromPoints',
  ...values: number[],
];
export type Kernel = Record<
  KernelCall[0] | KernelLoop[0] | 'shiftTree' | 'translateTree',
  (...values: number[]) => void
>;

/** Work that threads share by taking chunks in turn. What a chunk gives does not depend on who takes it. */
export interface Job {
  setup: KernelCall[];
  /** Called with the start and the end of a chunk before its own values. */
  loop: KernelLoop;
  count: number;
  chunk: number;
  /** Thread t has the memory from scratch + t × scratchBytes on. */
  scratch: number;
  scratchBytes: number;
  /** At most so many take part. */
  threads: number;
}

/** What the kernel keeps for itself at the start of a thread's scratch, as kernel/rays/scratch.ts lays it out. */
export const RESERVED_BYTES = 64 + 8192 + 4608 + 14464 + 1344 + 96 * (1344 + 96);

/** What this thread does while the others start on a job. */
export type Meanwhile = () => void | Promise<void>;

/** The threads that trace light, and the memory that they share. */
export interface WorkerPool {
  readonly memory: WebAssembly.Memory;
  /** This thread's. */
  readonly kernel: Kernel;
  readonly threads: number;
  /** Once it has failed or been closed, its memory may be another's. */
  readonly isOpen: boolean;
  run(job: Job, meanwhile?: Meanwhile): Promise<void>;
  close(): Promise<void>;
}

/** The entries of a job's shared counters. */
const CHUNKS_TAKEN = 0;
export const CHUNKS_DONE = 1;

export const chunkCount = ({ count, chunk }: Job): number => Math.ceil(count / chunk);

/** Takes chunks until there are none, which gives true, or until the deadline has passed. */
export function takeChunks(
  kernel: Kernel,
  job: Job,
  counters: Int32Array,
  thread: number,
  deadline = Infinity,
): boolean {
  const [loop, ...values] = job.loop;
  kernel.setScratch(job.scratch + thread * job.scratchBytes);
  for (const [name, ...settings] of job.setup) kernel[name](...settings);
  while (performance.now() < deadline) {
    const from = Atomics.add(counters, CHUNKS_TAKEN, 1) * job.chunk;
    if (from >= job.count) return true;
    kernel[loop](from, Math.min(job.count, from + job.chunk), ...values);
    Atomics.add(counters, CHUNKS_DONE, 1);
  }
  return false;
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernel {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Kernel;
}
