import { availableParallelism } from 'node:os';
import { untilStopped } from '../signals.js';
import { workOnQueue } from '../sweep/queue.js';
import { Runners } from '../sweep/runners.js';

export interface WorkerFlags {
  queue: string;
  threads?: number;
  allowCode?: boolean;
}

export async function worker({
  queue,
  threads = availableParallelism(),
  allowCode,
}: WorkerFlags): Promise<void> {
  const runners = new Runners(threads, allowCode);
  const stop = await workOnQueue(queue, runners, threads);
  console.error('Waiting for runs. Ctrl-C stops after those in hand.');
  await untilStopped();
  await stop();
  await runners.close();
}
