// What a light worker does. It lives as long as the run, since starting a thread costs more than a small step.

import { failureOf } from '../../protocol/conversation/failure-message.js';
import type { Failure } from '../../protocol/conversation/messages.js';
import { instantiate, type Job, takeChunks } from './worker-pool.js';

export interface WorkerSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  thread: number;
}

export interface Order {
  job: Job;
  counters: Int32Array;
}

export type Report = { type: 'done' } | Failure;

/** Gives the function that takes orders. */
export function startLightThread(
  { module, memory, thread }: WorkerSetup,
  report: (message: Report) => void,
): (order: Order) => void {
  const kernel = instantiate(module, memory);
  return ({ job, counters }) => {
    try {
      takeChunks(kernel, job, counters, thread);
      report({ type: 'done' });
    } catch (error) {
      report(failureOf(error));
    }
  };
}
