// A light worker. It lives as long as the run, since starting a thread costs more than a small step.

import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { failureOf } from '../../protocol/conversation/failure-message.js';
import type { Failure } from '../../protocol/conversation/messages.js';
import { instantiate, type Job, takeChunks } from './worker-pool.js';
import type { Built, BuildOrder } from './part.js';

export interface WorkerSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  thread: number;
}

export type Order = { job: Job; counters: Int32Array } | { builds: BuildOrder[] };
export type Report = { type: 'ready' | 'traced' } | { type: 'built'; built: Built[] } | Failure;

const { module, memory, thread } = workerData as WorkerSetup;
const kernel = instantiate(module, memory);
const port = parentPort as MessagePort;
const report = (message: Report, transferred: ArrayBuffer[] = []): void =>
  port.postMessage(message, transferred);

async function obey(order: Order): Promise<void> {
  try {
    if ('job' in order) {
      takeChunks(kernel, order.job, order.counters, thread);
      report({ type: 'traced' });
    } else {
      // Many runs only trace here, and need not load three.
      const { build } = await import('./part.js');
      if (order.builds.length === 0) return;
      const built = order.builds.map(build);
      const trees = built.flatMap((each) => ('trees' in each ? each.trees : [each]));
      report(
        { type: 'built', built },
        trees.map(({ words }) => words.buffer as ArrayBuffer),
      );
    }
  } catch (error) {
    report(failureOf(error));
  }
}

port.on('message', (order: Order) => void obey(order));
report({ type: 'ready' });
