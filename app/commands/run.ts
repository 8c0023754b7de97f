import { dirname } from 'node:path';
import { type Diagnostic, formatDiagnostic } from '../../protocol/failure.js';
import { loadScenario } from '../../scenarios/load.js';
import { metricsOf } from '../../scenarios/metrics.js';
import { runScenario, stepCount, type StepState } from '../../scenarios/run.js';
import type { Overrides } from '../../scenarios/scenario.js';
import type { MetricsRow, PictureFlags } from '../outputs/output.js';
import { type OutputFlags, planOutputs, STANDARD_OUTPUT, writeOutput } from '../outputs/plan.js';
import { startProgress } from '../progress.js';
import { summary } from '../summary.js';

export interface RunFlags extends Overrides, OutputFlags, PictureFlags {
  threads?: number;
}

/** Of an animation or a page. */
const MOST_FRAMES = 40;

export async function run(target: string, flags: RunFlags): Promise<void> {
  const scenario = await loadScenario(target, flags);
  const outputs = planOutputs(flags, scenario.name, target);
  const needs = new Set(outputs.flatMap(({ format }) => format.needs));
  if (needs.has('geometry') && scenario.plants[0].model.view.staging.stack) needs.add('history');
  const printed = outputs.some(({ path }) => path === STANDARD_OUTPUT) ? process.stderr : process.stdout;

  const progress = await startProgress(scenario.name, stepCount(scenario));
  const warn = (warning: Diagnostic): void =>
    progress.interrupt(() => console.error(formatDiagnostic(warning)));
  const host = { warn, print: (text: string) => progress.interrupt(() => printed.write(text)) };
  const metrics: MetricsRow[] = [];
  const history: StepState[] = [];
  const stride = Math.ceil(stepCount(scenario) / MOST_FRAMES) || 1;
  const recording = needs.has('page')
    ? new (await import('../viewer/recorder.js')).Recorder(scenario)
    : undefined;
  let last!: StepState;
  try {
    scenario.warnings.forEach(warn);
    for await (const state of runScenario(scenario, {
      host,
      outputFolders: outputs.flatMap(({ path }) => (path === STANDARD_OUTPUT ? [] : [dirname(path)])),
      threads: flags.threads,
      wantsMetrics: needs.has('metrics'),
      finalLight: needs.has('balance') ? 'balance' : needs.has('light') ? 'measure' : undefined,
    })) {
      progress.update(state.step);
      // Holding on to a state would keep its words in memory through the next step.
      if (state.isLast) last = state;
      const isShown = state.isLast || state.step % stride === 0;
      if (isShown && needs.has('history')) history.push(state);
      await recording?.record(state, isShown);
      if (!needs.has('metrics')) continue;
      state.plants.forEach((plant, i) =>
        metrics.push({ step: state.step, plant: i, model: plant.planting.name, ...metricsOf(plant) }),
      );
    }
  } finally {
    progress.stop();
  }

  console.error(summary(last, needs.has('geometry')));
  for (const output of outputs) {
    const { threads, size, camera } = flags;
    await writeOutput(output, {
      scenario,
      last,
      metrics,
      history,
      recording,
      threads,
      size,
      camera,
      isDefault: output.isDefault,
    });
    if (output.isDefault) console.log(`${output.format.name}: ${output.path}`);
  }
}
