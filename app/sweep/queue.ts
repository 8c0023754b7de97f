import { setTimeout as sleep } from 'node:timers/promises';
import { type Job as Queued, Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import { messageOf, RunError } from '../../protocol/common/failure.js';
import { PACKAGE } from '../../scenarios/files/package.js';
import {
  identityOf,
  type Job,
  jobOf,
  jobSchema,
  type Outcome,
  outcomeSchema,
  type Plan,
} from '../../scenarios/sweep/plan.js';
import type { Runners } from './runners.js';

/** Only workers of the same version take a sweep's runs, so that all are grown alike. */
const QUEUE = `espalier-${PACKAGE.version}`;
const POLL_MILLISECONDS = 250;
/** Each job carries its files, so only so many are in Redis at a time. */
const [MOST_JOBS, MOST_BYTES] = [500, 2 ** 28];
/** A run whose worker has died goes to another after about this long, up to so many times. */
const [LOCK_MILLISECONDS, MOST_STALLS] = [10_000, 5];

/** A server that is not there at first is an error. One that goes away later is waited for. */
async function connect(url: string): Promise<Redis> {
  const redis = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null });
  let fault: unknown;
  redis.on('error', (error) => (fault ??= error));
  try {
    await redis.connect();
  } catch (error) {
    redis.disconnect();
    throw new RunError(
      'peer-lost',
      `cannot reach Redis at ${new URL(url).host}: ${messageOf(fault ?? error)}`,
    );
  }
  let isUp = true;
  redis.on('reconnecting', () => isUp && ((isUp = false), console.error('Redis has gone; waiting for it.')));
  return redis.on('ready', () => (isUp = true));
}

/** The folder, not Redis, is the record: a run that Redis has lost is queued again, and one that comes twice is kept once. */
export async function runOnQueue(
  url: string,
  plan: Plan,
  runs: readonly number[],
  onOutcome: (run: number, outcome: Outcome) => void,
): Promise<void> {
  const connection = await connect(url);
  const queue = new Queue<Job, unknown>(QUEUE, { connection }).on('error', () => undefined);
  const identity = identityOf(plan);
  const window = Math.max(8, Math.min(MOST_JOBS, MOST_BYTES / JSON.stringify(plan.files).length));
  const [waiting, queued] = [runs.toReversed(), new Set<number>()];
  const look = async (run: number): Promise<void> => {
    const jobId = `${identity}-${run}`;
    const state = await queue.getJobState(jobId);
    if (state === 'unknown') await queue.add('run', jobOf(plan, run), { jobId });
    const job = state === 'completed' || state === 'failed' ? await queue.getJob(jobId) : undefined;
    if (!job?.finishedOn) return;
    onOutcome(run, outcomeOf(job));
    queued.delete(run);
    await job.remove();
  };
  try {
    while (waiting.length + queued.size > 0) {
      while (queued.size < window && waiting.length > 0) queued.add(waiting.pop() as number);
      const looks = await Promise.allSettled([...queued].map(look));
      for (const result of looks) {
        // Redis refuses commands while it loads its data, and a job may vanish between two of them.
        if (
          result.status === 'rejected' &&
          !/LOADING|Missing key|Connection is closed/.test(messageOf(result.reason))
        )
          throw result.reason;
      }
      await sleep(POLL_MILLISECONDS);
    }
  } finally {
    await queue.close();
    connection.disconnect();
  }
}

function outcomeOf({ returnvalue, failedReason }: Queued<Job, unknown>): Outcome {
  return (
    outcomeSchema.safeParse(returnvalue).data ?? {
      rows: [],
      error: `error: no worker finished this run: ${failedReason}`,
    }
  );
}

/** Gives the function that stops taking runs, and waits for those in hand. */
export async function workOnQueue(
  url: string,
  runners: Runners,
  concurrency: number,
): Promise<() => Promise<void>> {
  const connection = await connect(url);
  const run = async ({ id, data }: Queued): Promise<Outcome> => {
    console.error(`run ${id} started`);
    const outcome = await runners.run(jobSchema.parse(data));
    console.error(`run ${id} ${outcome.error ?? 'finished'}`);
    return outcome;
  };
  const options = {
    connection,
    concurrency,
    lockDuration: LOCK_MILLISECONDS,
    stalledInterval: LOCK_MILLISECONDS / 2,
    maxStalledCount: MOST_STALLS,
    runRetryDelay: 1000,
  };
  const worker = new Worker(QUEUE, run, options).on('error', () => undefined);
  return async () => {
    await worker.close();
    connection.disconnect();
  };
}
