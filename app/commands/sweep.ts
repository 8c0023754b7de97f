import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { from, lastValueFrom, mergeMap } from 'rxjs';
import { inputError, RunError } from '../../protocol/common/failure.js';
import { loadPlan } from '../../scenarios/sweep/experiment.js';
import { jobOf, type Outcome, type Plan, runCount, withStoredBuiltins } from '../../scenarios/sweep/plan.js';
import { writeWhole } from '../outputs/write.js';
import { startCountdown } from '../progress.js';
import { reportText } from '../report/report.js';
import { summaryOf } from '../report/summary.js';
import { resultsTable } from '../sweep/results.js';
import { Runners } from '../sweep/runners.js';
import { Store, storedPlan } from '../sweep/store.js';

export interface SweepFlags {
  out?: string;
  threads?: number;
  shard?: { index: number; count: number };
  merge?: string[];
  queue?: string;
  allowCode?: boolean;
}

export async function sweep(target: string, flags: SweepFlags): Promise<void> {
  const loaded = await loadPlan(target, flags.allowCode);
  const out = flags.out ?? join('out', loaded.name);
  const plan = asBegun(loaded, [out, ...(flags.merge ?? [])]);
  const store = new Store(out, plan);
  const others = (flags.merge ?? []).map((folder) => {
    if (!existsSync(join(folder, 'manifest.json')))
      throw inputError(`${folder} is not the folder of a sweep`);
    return new Store(folder, plan);
  });
  store.writeManifest();
  const missing = (): number[] =>
    Array.from({ length: runCount(plan) }, (_, run) => run).filter((run) => !store.get(run));
  for (const run of others.length > 0 ? missing() : []) {
    const outcome = others.map((other) => other.get(run)).find(Boolean);
    if (outcome) store.put(run, outcome);
  }

  const { index, count } = flags.shard ?? { index: 0, count: 1 };
  const runs = missing().filter((run) => run % count === index);
  console.error(
    `${plan.name}: ${plan.treatments.length} treatments × ${plan.replicates} replicates; ${runs.length} runs to do`,
  );
  const countdown = startCountdown(runs.length);
  const onOutcome = (run: number, outcome: Outcome): void => {
    store.put(run, outcome);
    countdown(outcome.error && `run ${run} failed: ${outcome.error}`);
  };
  if (flags.queue) await (await import('../sweep/queue.js')).runOnQueue(flags.queue, plan, runs, onOutcome);
  else await runHere(plan, runs, flags, onOutcome);

  const left = missing().length;
  if (left > 0)
    return console.error(
      `${left} runs of other shards are not here yet. The last to finish in this folder writes the results; --merge takes in other folders.`,
    );
  writeResults(plan, store);
}

/** Built-ins change from release to release, but all runs of one sweep must be grown alike. */
function asBegun(plan: Plan, folders: readonly string[]): Plan {
  for (const folder of folders) {
    const stored = storedPlan(folder);
    const begun = stored && withStoredBuiltins(plan, stored);
    if (!begun) continue;
    console.error(`${folder} goes on with its own copies of the built-ins, which have changed since.`);
    return begun;
  }
  return plan;
}

async function runHere(
  plan: Plan,
  runs: number[],
  flags: SweepFlags,
  onOutcome: (run: number, outcome: Outcome) => void,
): Promise<void> {
  const { threads = availableParallelism(), allowCode } = flags;
  const runners = new Runners(threads, allowCode);
  let isOver = false;
  const runOne = async (run: number): Promise<void> => {
    const outcome = await runners.run(jobOf(plan, run));
    // A run that is cut short by closing the threads has not failed.
    if (!isOver) onOutcome(run, outcome);
  };
  try {
    await lastValueFrom(from(runs).pipe(mergeMap(runOne, threads)), { defaultValue: undefined });
  } finally {
    isOver = true;
    await runners.close();
  }
}

function writeResults(plan: Plan, store: Store): void {
  const [table, report] = ['results.csv', 'report.html'].map((name) => join(store.folder, name));
  writeWhole(table, resultsTable(plan, store));
  const summary = summaryOf(plan, store);
  writeWhole(report, [reportText(plan, summary)]);
  console.log(`results: ${table}\nreport: ${report}`);
  for (const name of plan.report.filter((metric) => summary.every(({ estimates }) => !estimates[metric])))
    console.error(`warning: no run has the metric "${name}"`);
  const failed = summary.reduce((sum, { errors }) => sum + errors.length, 0);
  if (failed === runCount(plan)) throw new RunError('model', 'every run failed');
  if (failed > 0)
    console.error(`warning: ${failed} of ${runCount(plan)} runs failed; the column "error" says why`);
}
