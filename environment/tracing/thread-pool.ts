import { RunError } from '../../protocol/common/failure.js';
import { nextTurn } from '../../protocol/common/next-turn.js';
import { errorOf } from '../../protocol/conversation/failure-message.js';
import { sharedBuffer } from './kernel-memory.js';
import type { Order, Report } from './light-thread.js';
import {
  chunkCount,
  CHUNKS_DONE,
  type Job,
  type Kernel,
  type Meanwhile,
  takeChunks,
  type WorkerPool,
} from './worker-pool.js';

/** The main thread traces too, but looks up this often, to notice a goodbye or a dead peer. */
const SLICE_MILLISECONDS = 50;

/** A thread of Node's, or a Web Worker. */
export interface Helper {
  send(order: Order): void;
  listen(onReport: (report: Report) => void, onLoss: (cause: string) => void): void;
  stop(): Promise<unknown>;
}

/** This thread and its helpers, which join in as soon as they have started. */
export class ThreadPool implements WorkerPool {
  readonly threads: number;
  private isClosed = false;
  private failure?: Error;
  private wake?: () => void;

  constructor(
    readonly kernel: Kernel,
    readonly memory: WebAssembly.Memory,
    private readonly workers: readonly Helper[],
    private readonly release?: (memory: WebAssembly.Memory) => void,
  ) {
    this.threads = workers.length + 1;
    for (const worker of workers)
      worker.listen(
        (report) => this.hear(report),
        (cause) => this.fail(new RunError('service', `a light worker ${cause}`)),
      );
  }

  get isOpen(): boolean {
    return !this.failure;
  }

  async run(job: Job, meanwhile?: Meanwhile): Promise<void> {
    const counters = new Int32Array(sharedBuffer(8));
    if (chunkCount(job) > 1)
      for (const worker of this.workers.slice(0, job.threads - 1)) worker.send({ job, counters });
    if (meanwhile) await meanwhile();
    while (!takeChunks(this.kernel, job, counters, 0, performance.now() + SLICE_MILLISECONDS))
      await this.lookUp();
    await this.until(() => Atomics.load(counters, CHUNKS_DONE) === chunkCount(job));
  }

  async close(): Promise<void> {
    this.fail(new RunError('service', 'the light service has been closed'));
    await Promise.all(this.workers.map((worker) => worker.stop()));
    if (!this.isClosed) this.release?.(this.memory);
    this.isClosed = true;
  }

  private hear(report: Report): void {
    if (report.type === 'failure') this.fail(errorOf(report));
    this.wake?.();
  }

  private fail(error: Error): void {
    this.failure ??= error;
    this.wake?.();
  }

  private async lookUp(): Promise<void> {
    await nextTurn();
    if (this.failure) throw this.failure;
  }

  private async until(isDone: () => boolean): Promise<void> {
    while (!this.failure && !isDone()) await new Promise<void>((resolve) => (this.wake = resolve));
    if (this.failure) throw this.failure;
  }
}
