import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Environment, SavedEnvironment } from '../environment/environment.js';
import type { Model } from '../plant/model.js';
import { Plant, type PlantSnapshot, type SavedPlant, unsown } from '../plant/plant.js';
import { streamSalt } from '../plant/rewrite/random.js';
import type { Host } from '../plant/rewrite/state.js';
import type { Answer, LightReport, OrganLight, Purpose, QueryTable, Sense } from '../protocol/messages.js';
import { startChild } from '../protocol/node-child.js';
import type { EnvironmentLink } from '../protocol/plant-end.js';
import type { Transform } from '../protocol/transform.js';
import type { TransportName } from '../protocol/transport.js';
import { FolderFiles } from './files/model-files.js';
import type { Planting, Scenario } from './scenario.js';

export interface PlantState extends PlantSnapshot {
  planting: Planting;
  /** Whether its word holds the environment's answers of this step. */
  isAnswered: boolean;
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
  /** Of loose obstacles, by their numbers. */
  poses?: Record<string, Transform>;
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
  /** Whether the services should work out their costlier metrics. */
  wantsMetrics?: boolean;
  /** Set if the states before the last are only counted. Their words and metrics are then not kept good. */
  readsOnlyLast?: boolean;
  signal?: AbortSignal;
  resumeFrom?: SavedRun;
  /** Called in each step after the rewriting. What `save` gives must be used at once: it is not a copy. */
  beforeStep?: (isLast: boolean, save: () => SavedRun) => void;
}

/** Taken before a step's words are answered or finished, so that the run can go on to any length. */
export interface SavedRun {
  step: number;
  plots: { end: number; isNew: boolean; plant?: SavedPlant }[];
  environment?: SavedEnvironment;
}

/** A run of small steps gives the event loop a turn this often. */
const TURN_MILLISECONDS = 25;
const ENVIRONMENT_SCRIPT = new URL(import.meta.resolve('#built/environment/node-process.js'));

export const stepCount = ({ plants }: Scenario): number =>
  plants.reduce((most, { end }) => Math.max(most, end), 0);

/** Whether the environment has a say in a plant's shape even where no model asks it anything. */
const mayCut = ({ world, services = [], environment }: Scenario): boolean =>
  world.pruning.length + world.obstacles.length + services.length > 0 || !!environment?.address;

export const isOpen = (scenario: Scenario): boolean =>
  mayCut(scenario) || scenario.plants.some(({ model }) => model.queries.size > 0);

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

/** One planting, from before it is sown until it has stopped. */
interface Plot {
  planting: Planting;
  plant?: Plant;
  /** Whether its word is new in this step, and whether it will be rewritten again. */
  isNew: boolean;
  isGrowing: boolean;
}

class Run {
  private readonly plots: Plot[];
  private readonly files: FolderFiles[] = [];
  private link?: EnvironmentLink;
  /** Only if it runs in this process. */
  private environment?: Environment;
  /** While its process starts: the greeting, and an exchange whose answers nobody needs. */
  private pending?: Promise<unknown>;
  private readonly cuts: boolean;
  private readonly isOpen: boolean;

  constructor(
    private readonly scenario: Scenario,
    private readonly options: RunOptions,
  ) {
    this.plots = scenario.plants.map((planting) => ({ planting, isNew: false, isGrowing: false }));
    this.cuts = mayCut(scenario);
    this.isOpen = isOpen(scenario);
  }

  async *steps(): AsyncGenerator<StepState, void> {
    const { plots, options } = this;
    const { resumeFrom } = options;
    if (this.isOpen) await this.connect();
    for (let step = resumeFrom?.step ?? 0, turned = performance.now(); ; step++) {
      if (step === resumeFrom?.step) this.restore(resumeFrom);
      else plots.forEach((plot, i) => this.advance(plot, i, step));
      for (const plot of plots)
        plot.isGrowing = plot.plant !== undefined && step < plot.planting.end && !plot.plant.stopped;
      const isLast = plots.every(
        ({ plant, planting, isGrowing }) => !isGrowing && (plant || step >= planting.end),
      );
      options.beforeStep?.(isLast, () => this.save(step));
      for (const { plant, isNew, isGrowing } of plots) if (isNew && !isGrowing) plant?.finish();
      const answers = await this.sense(step, isLast);
      const measured =
        isLast && options.finalLight ? await this.exchange(step, options.finalLight, true, []) : undefined;
      const plants = plots.map((plot, i): PlantState => ({
        ...snapshotOf(plot),
        planting: plot.planting,
        isAnswered: plot.isGrowing && answers !== undefined,
        reported: { ...answers?.[i].metrics, ...measured?.[i].metrics },
        organLight: measured?.[i].organLight,
      }));
      if (isLast) await this.pending;
      if (isLast) await this.close();
      yield { step, isLast, plants, lightReport: measured?.[0].lightReport, poses: answers?.[0].poses };
      if (isLast) return;

      if (performance.now() - turned > TURN_MILLISECONDS)
        turned = await nextTurn().then(() => performance.now());
      options.signal?.throwIfAborted();
    }
  }

  async close(): Promise<void> {
    for (const files of this.files) files.closeAll();
    await this.link?.close();
  }

  /** Gives the plot its word for this step. */
  private advance(plot: Plot, index: number, step: number): void {
    const { model, start } = plot.planting;
    plot.isNew = plot.isGrowing || step === start;
    if (plot.isGrowing) plot.plant?.grow();
    else if (step === start) plot.plant = this.sow(model, index);
  }

  private save(step: number): SavedRun {
    const plots = this.plots.map(({ planting, isNew, plant }) => ({
      end: planting.end,
      isNew,
      plant: plant?.save(),
    }));
    return { step, plots, environment: this.environment?.save() };
  }

  private restore({ step, plots, environment = {} }: SavedRun): void {
    // Sowing runs the Start block, which has printed already.
    let isQuiet = true;
    const host = {
      ...this.options.host,
      print: (text: string) => void (isQuiet || this.options.host.print(text)),
    };
    this.plots.forEach((plot, i) => {
      const { isNew, plant } = plots[i];
      plot.isNew = isNew;
      if (plant) (plot.plant = this.sow(plot.planting.model, i, host)).restore(plant);
    });
    isQuiet = false;
    this.environment?.restore(environment, step);
  }

  private sow(model: Model, index: number, host = this.options.host): Plant {
    const { outputFolders = [], readsOnlyLast } = this.options;
    const files = new FolderFiles(dirname(model.program.file), outputFolders);
    this.files.push(files);
    return new Plant(model, { ...host, files }, streamSalt(this.scenario.seed, index), readsOnlyLast);
  }

  /** A plant's last word gets its ?P and its like, and its cuts, but no answers from the environment. */
  private async sense(step: number, isLast: boolean): Promise<Answer[] | undefined> {
    const { plots } = this;
    if (!this.isOpen || (isLast && !this.cuts)) {
      // cpfg reads its last word only to frame it, and so not at all if the view file gives a box.
      for (const { plant, isNew, isGrowing } of plots)
        if (isNew && (isGrowing || !plant?.model.view.staging.box)) plant?.answerItself();
      return undefined;
    }
    const asked = plots.map(({ plant, isNew }) => (plant && isNew ? plant.ask() : []));
    const queries = asked.map((tables, i) => (plots[i].isGrowing ? tables : []));
    const exchanged = this.exchange(step, 'grow', isLast, queries);
    // Axioms that ask nothing need not wait for the environment to start.
    if (step === 0 && this.pending && queries.flat().length === 0) return void this.leavePending(exchanged);
    const answers = await exchanged;
    plots.forEach(({ plant }, i) => plant?.receive(answers[i]));
    return answers;
  }

  private async exchange(
    step: number,
    purpose: Purpose,
    isLast: boolean,
    queries: QueryTable[][],
  ): Promise<Answer[]> {
    const senses = this.plots.map((plot, i): Required<Sense> => ({
      type: 'sense',
      step,
      purpose,
      isLast,
      plant: i,
      organs: snapshotOf(plot).drawing().organs,
      queries:
        queries[i]?.map((table) => ({
          ...table,
          name: this.scenario.bind?.get(table.name) ?? table.name,
        })) ?? [],
    }));
    const link = this.link ?? (await this.connect());
    await this.pending;
    return link.exchange(senses);
  }

  private async connect(): Promise<EnvironmentLink> {
    const {
      resumeFrom,
      beforeStep,
      // The environment's state is within reach only in this process.
      transport = this.isOpen && !resumeFrom && !beforeStep ? 'child-process' : 'in-process',
      threads = availableParallelism(),
      wantsMetrics = false,
      signal,
    } = this.options;
    const { address, timeout } = this.scenario.environment ?? {};
    signal?.throwIfAborted();
    const child =
      !address && transport === 'child-process' && startChild(ENVIRONMENT_SCRIPT, [String(threads)]);
    const { greet, linkInProcess, linkToChild, linkToSocket } = await import('./connect.js');
    if (address) this.link = linkToSocket(address, timeout);
    else if (child) this.link = linkToChild(child, timeout);
    else this.link = linkInProcess(threads, timeout, (opened) => (this.environment = opened));
    signal?.throwIfAborted();
    const greeted = greet(this.link, this.scenario, wantsMetrics);
    if (child && !this.cuts && this.options.readsOnlyLast) this.leavePending(greeted);
    else await greeted;
    return this.link;
  }

  /** Its failure is thrown when it is next waited for. */
  private leavePending(work: Promise<unknown>): void {
    this.pending = work;
    work.catch(() => undefined);
  }
}

const snapshotOf = ({ plant, planting }: Plot): PlantSnapshot => plant?.snapshot() ?? unsown(planting.model);
