import { dirname } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Model } from '../plant/model.js';
import { Plant, type PlantSnapshot } from '../plant/plant.js';
import { streamSalt } from '../plant/rewrite/random.js';
import type { Host } from '../plant/rewrite/state.js';
import type { Answer, LightReport, OrganLight, Purpose, QueryTable } from '../protocol/messages.js';
import type { EnvironmentLink } from '../protocol/plant-end.js';
import type { TransportName } from './connect.js';
import { FolderFiles } from './files/model-files.js';
import type { Planting, Scenario } from './scenario.js';

export interface PlantState extends PlantSnapshot {
  planting: Planting;
  /** What the services reported of this plant in this step. */
  reported: Record<string, number>;
  /** Only in the last step, and only if light was to be measured. */
  organLight?: OrganLight;
}

/** All plants after `step` rewritings, with that step's answers and cuts. */
export interface StepState {
  step: number;
  isLast: boolean;
  plants: PlantState[];
  lightReport?: LightReport;
}

export interface RunOptions {
  host: Host;
  /** Where models may write, besides their own folders. */
  outputFolders?: readonly string[];
  /** By default a process of its own for an open model, and this one for a closed one. */
  transport?: TransportName;
  threads?: number;
  /** What to ask of the light after the last step. */
  finalLight?: Exclude<Purpose, 'grow'>;
  signal?: AbortSignal;
}

/** A run of small steps gives the event loop a turn this often. */
const TURN_MILLISECONDS = 25;

export const stepCount = ({ plants }: Scenario): number =>
  plants.reduce((most, { steps }) => Math.max(most, steps), 0);

/** Grows the scenario one step for each state that is asked for. However it ends, it leaves nothing running. */
export async function* runScenario(scenario: Scenario, options: RunOptions): AsyncGenerator<StepState, void> {
  const run = new Run(scenario, options);
  const abort = (): void => void run.close();
  options.signal?.addEventListener('abort', abort);
  try {
    yield* run.steps();
  } finally {
    options.signal?.removeEventListener('abort', abort);
    await run.close();
  }
}

class Run {
  private plants: Plant[] = [];
  private readonly files: FolderFiles[] = [];
  private link?: EnvironmentLink;
  private readonly isOpen: boolean;

  constructor(
    private readonly scenario: Scenario,
    private readonly options: RunOptions,
  ) {
    this.isOpen =
      scenario.world.pruning.length > 0 || scenario.plants.some(({ model }) => model.queries.size > 0);
  }

  async *steps(): AsyncGenerator<StepState, void> {
    const { scenario, options } = this;
    if (this.isOpen) await this.connect();
    const plants = (this.plants = scenario.plants.map(({ model }, i) => this.sow(model, i)));
    let changed = plants.map(() => true);
    for (let step = 0, turned = performance.now(); ; step++) {
      const growing = plants.map((plant, i) => step < scenario.plants[i].steps && !plant.stopped);
      const isLast = !growing.includes(true);
      plants.forEach((plant, i) => changed[i] && !growing[i] && plant.finish());

      const answers = await this.sense(step, changed, growing);
      const measured =
        isLast && options.finalLight ? await this.exchange(step, options.finalLight, []) : undefined;
      const states = plants.map((plant, i): PlantState => ({
        ...plant.snapshot(),
        planting: scenario.plants[i],
        reported: { ...answers?.[i].metrics, ...measured?.[i].metrics },
        organLight: measured?.[i].organLight,
      }));
      if (isLast) await this.close();
      yield { step, isLast, plants: states, lightReport: measured?.[0].lightReport };
      if (isLast) return;

      if (performance.now() - turned > TURN_MILLISECONDS)
        turned = await nextTurn().then(() => performance.now());
      options.signal?.throwIfAborted();
      plants.forEach((plant, i) => growing[i] && plant.grow());
      changed = growing;
    }
  }

  async close(): Promise<void> {
    for (const files of this.files) files.closeAll();
    await this.link?.close();
  }

  private sow(model: Model, index: number): Plant {
    const { host, outputFolders = [] } = this.options;
    const files = new FolderFiles(dirname(model.program.file), outputFolders);
    this.files.push(files);
    return new Plant(model, { ...host, files }, streamSalt(this.scenario.seed, index));
  }

  /** A plant's last word gets its ?P and its like, and its cuts, but no answers from the environment. */
  private async sense(step: number, changed: boolean[], growing: boolean[]): Promise<Answer[] | undefined> {
    const { plants } = this;
    if (!this.isOpen || !(growing.includes(true) || this.scenario.world.pruning.length > 0)) {
      // cpfg reads its last word only to frame it, and so not at all if the view file gives a box.
      const isRead = (plant: Plant, i: number): boolean =>
        changed[i] && (growing[i] || !plant.model.view.staging.box);
      for (const plant of plants.filter(isRead)) plant.answerItself();
      return undefined;
    }
    const asked = plants.map((plant, i) => (changed[i] ? plant.ask() : []));
    const answers = await this.exchange(
      step,
      'grow',
      asked.map((tables, i) => (growing[i] ? tables : [])),
    );
    plants.forEach((plant, i) => plant.receive(answers[i]));
    return answers;
  }

  private async exchange(step: number, purpose: Purpose, queries: QueryTable[][]): Promise<Answer[]> {
    const link = this.link ?? (await this.connect());
    return link.exchange(
      this.plants.map((plant, i) => {
        const { organs } = plant.snapshot().drawing();
        return { type: 'sense', step, purpose, plant: i, organs, queries: queries[i] ?? [] };
      }),
    );
  }

  private async connect(): Promise<EnvironmentLink> {
    const { startEnvironment, greet } = await import('./connect.js');
    const { transport = this.isOpen ? 'child-process' : 'in-process', threads, signal } = this.options;
    signal?.throwIfAborted();
    this.link = startEnvironment(transport, threads);
    await greet(this.link, this.scenario);
    return this.link;
  }
}
