import type { QueryTable } from '../../protocol/conversation/messages.js';
import type { Organs } from '../../protocol/geometry/organs.js';
import type { Vector } from '../../protocol/geometry/vector.js';
import {
  isDrawn,
  type QueryBatch,
  rowCount,
  type Scene,
  type ScenePlant,
  type Service,
  setAnswer,
} from '../service.js';
import type { Form } from '../shapes/form.js';
import { Timeline } from '../shapes/timeline.js';
import type { Pruning } from '../world.js';
import { CombinedSolid } from '../solids/combined-solid.js';
import { cutPlant, type Cutting, type Limits } from './cutting.js';
import type { Solid } from '../solids/solid.js';
import type { Solids } from '../solids/solids.js';
import { corePoints, coverage, overshoot, surfaceSamples } from './topiary.js';

interface Volume {
  pruning: Pruning;
  form: Form;
}

export interface LightMeter {
  meanAt(scene: Scene, points: readonly Vector[]): Promise<number>;
}

const areSame = (a: readonly Form[], b: readonly Form[]): boolean =>
  a.length === b.length && a.every((form, i) => form === b[i]);

function answerClip(table: QueryTable, left?: Float64Array): void {
  for (let row = 0; row < rowCount(table); row++)
    setAnswer(table, row, [left && table.stem[row] >= 0 ? left[table.stem[row]] : 1]);
}

/** Those that have a ?Contact. */
function feelingStems(asked: readonly QueryBatch[]): Set<number> {
  const stems = new Set<number>();
  for (const { plant, table } of asked)
    for (let row = 0; table.name === 'Contact' && row < rowCount(table); row++)
      if (isDrawn(plant, table, row)) stems.add(table.stem[row]);
  return stems;
}

/** Cuts what has left its form, entered a volume that is kept clear, or met an obstacle; and answers ?Clip(kept). */
export class ClipService implements Service {
  /** It reads ?Contact only to know which stems their model looks after. */
  readonly queries = ['Clip', 'Contact'];
  /** It is asked again when bodies have sprung back from the last step's cuts. */
  readonly cutsAgain = true;
  private readonly timeline: Timeline;
  /** The forms against which a plant was found to need no cut, so that one that has stopped is not looked over again. */
  private readonly trim = new WeakMap<Organs, Form[]>();
  /** Nor is it measured again. */
  private readonly measured = new WeakMap<Organs, { forms: Form[]; metrics: Record<string, number> }>();
  private readonly samples = new WeakMap<Form, Vector[]>();
  /** By the first of the forms. */
  private readonly surfaces = new WeakMap<Form, { forms: Form[]; points: Vector[] }>();

  constructor(
    private readonly pruning: readonly Pruning[],
    private readonly solids: Solids,
    private readonly light: LightMeter,
  ) {
    this.timeline = new Timeline(pruning, true);
  }

  async answer(scene: Scene, batches: readonly QueryBatch[]): Promise<void> {
    const volumes = this.timeline
      .at(scene.step)
      .flatMap((form, i) => (form ? [{ form, pruning: this.pruning[i] }] : []));
    this.solids.keepOnly([...scene.obstacles, ...volumes.map(({ form }) => form)]);
    const asked = scene.plants.map((): QueryBatch[] => []);
    for (const batch of batches) asked[batch.plant.index].push(batch);

    for (const plant of scene.plants) {
      const own = volumes.filter(({ pruning }) => pruning.plants?.includes(plant.index) ?? true);
      const cutting = scene.purpose === 'grow' ? this.cut(plant, own, scene, asked[plant.index]) : undefined;
      if (scene.purpose === 'grow' && (own.length > 0 || (cutting?.cut.length && !plant.body)))
        plant.report.metrics.length_removed = cutting?.removed ?? 0;
      if (scene.wantsMetrics && own.length > 0) await this.measure(scene, plant, own, cutting);
      for (const { table } of asked[plant.index]) if (table.name === 'Clip') answerClip(table, cutting?.left);
    }
  }

  private cut(
    plant: ScenePlant,
    volumes: readonly Volume[],
    { step, obstacles: all }: Scene,
    asked: readonly QueryBatch[],
  ): Cutting | undefined {
    // A body is stopped by obstacles, and not cut.
    const obstacles = plant.body ? [] : all;
    const broken = new Set(plant.report.cuts?.organ);
    const isDue = ({ pruning }: Volume): boolean => (step - pruning.from) % pruning.every === 0;
    const isForm = ({ pruning }: Volume): boolean => pruning.keep === 'inside';
    // A plant's forms make one volume, so all count when any is due.
    const due = volumes.filter(
      (volume) => isDue(volume) || (isForm(volume) && volumes.filter(isForm).some(isDue)),
    );
    const forms = [...due.map(({ form }) => form), ...obstacles];
    const known = this.trim.get(plant.organs);
    const isTrim = forms.length === 0 || (!!known && areSame(known, forms));
    if (isTrim && broken.size === 0) return undefined;

    const spared = feelingStems(asked);
    const cutting = cutPlant(plant, this.limitsOf(due, obstacles), spared, broken);
    if (cutting.cut.length === 0 && spared.size === 0) this.trim.set(plant.organs, forms);
    plant.report.cuts = {
      organ: Int32Array.from(cutting.cut),
      kept: Float64Array.from(cutting.cut, (stem) => cutting.left[stem]),
    };
    return cutting;
  }

  private limitsOf(volumes: readonly Volume[], obstacles: readonly Form[]): Limits {
    const solidsOf = (keep: Pruning['keep']): Limits['keptClear'] =>
      volumes.filter(({ pruning }) => pruning.keep === keep).map(({ form }) => this.solids.of(form));
    const forms = solidsOf('inside');
    const form = forms.length > 1 ? new CombinedSolid('union', forms) : forms.at(0);
    return {
      form,
      keptClear: solidsOf('outside'),
      obstacles: obstacles.map((obstacle) => this.solids.of(obstacle)),
    };
  }

  private async measure(
    scene: Scene,
    plant: ScenePlant,
    volumes: readonly Volume[],
    cutting?: Cutting,
  ): Promise<void> {
    const limits = this.limitsOf(volumes, []);
    const seen = limits.form && this.surfaceOf(volumes, limits.form);
    const forms = volumes.map(({ form }) => form);
    const known = cutting ? undefined : this.measured.get(plant.organs);
    const metrics =
      known && areSame(known.forms, forms)
        ? known.metrics
        : {
            overshoot: overshoot(plant, limits, cutting?.left),
            ...(seen && { coverage: coverage(plant, seen, cutting?.left) }),
          };
    if (!cutting) this.measured.set(plant.organs, { forms, metrics });
    Object.assign(plant.report.metrics, metrics);
    const core = scene.isLast && limits.form && seen ? corePoints(limits.form, seen) : [];
    if (core.length > 0) plant.report.metrics.inner_light = await this.light.meanAt(scene, core);
  }

  /** Points on the outside of what the forms make together. They are kept for as long as the forms stay. */
  private surfaceOf(volumes: readonly Volume[], whole: Solid): Vector[] {
    const forms = volumes.flatMap(({ form, pruning }) => (pruning.keep === 'outside' ? [] : [form]));
    const known = this.surfaces.get(forms[0]);
    if (known && areSame(known.forms, forms)) return known.points;
    const all = forms.flatMap((form) => {
      if (!this.samples.has(form)) this.samples.set(form, surfaceSamples(form, this.solids.of(form)));
      return this.samples.get(form) ?? [];
    });
    const points = forms.length > 1 ? all.filter((point) => whole.distance(point) > -0.01) : all;
    this.surfaces.set(forms[0], { forms, points });
    return points;
  }
}
