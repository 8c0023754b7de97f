import type { ObstacleOptics } from '../../environment/optics/settings.js';
import type { Form } from '../../environment/shapes/form.js';
import { Timeline } from '../../environment/shapes/timeline.js';
import { Terrain } from '../../environment/terrain/terrain.js';
import type { Obstacle } from '../../environment/world.js';
import { counted } from '../../plant/word/limits.js';
import { pack } from '../../protocol/conversation/frame.js';
import { type Organs, outerBounds } from '../../protocol/geometry/organs.js';
import type { Mesh } from '../../protocol/geometry/tessellate.js';
import {
  type Bounds,
  boundsOf,
  isEmpty,
  scale,
  unionOf,
  type Vector,
  vectorAt,
} from '../../protocol/geometry/vector.js';
import { metricsOf } from '../../scenarios/run/metrics.js';
import type { StepState } from '../../scenarios/run/run.js';
import { type Scenario, scenarioAt } from '../../scenarios/format/scenario.js';
import { OBSTACLE, TERRAIN } from '../scenery/coloring.js';
import { glazingOf } from '../scenery/glazing.js';
import { shownLamps } from '../scenery/lamps.js';
import { dwarfs } from '../scenery/scenery.js';
import { seemsFlat, setupFor } from '../picture/setup.js';
import { pictureSettingsOf } from '../picture/scenario-settings.js';
import { PlantRecord } from './plant-record.js';
import { startOf } from './start.js';
import type { Placement, RunEvent, ShapePart, Backdrop, Started, Stepped } from './wire.js';

const MAX_ORGANS = 2_000_000;
const MAX_BYTES = 400 * 2 ** 20;
/** Before they are compressed. */
const MAX_PART_BYTES_OF_A_PAGE = 32 * 2 ** 20;
const GLASS: Vector = [0.7, 0.85, 0.95];
const PRUNING: Vector = [0.25, 0.55, 0.95];

/** A step whose scene is kept, with what it takes to measure its light later. */
export interface Kept {
  /** How many steps were shown before it; 0 for the last, which is never dropped. */
  turn: number;
  placements: Placement[];
  organs: Organs[];
  obstacles: { mesh: Mesh; at: Vector; optics?: ObstacleOptics; entry?: number }[];
}

/** Turns a run into the events and parts that the page reads. Past its memory limit it keeps every other step. */
export class Recorder {
  readonly events: RunEvent[];
  readonly parts = new Map<number, Uint8Array>();
  readonly kept = new Map<number, Kept>();
  private readonly plants: PlantRecord[];
  private readonly partOf = new WeakMap<object, number>();
  private readonly obstacles: Timeline;
  private readonly pruning: Timeline;
  /** The size of the parts and of the kept steps' organs, each of which counts once. */
  private bytes = 0;
  private readonly weighed = new Set<Organs>();
  private partCount = 0;
  private shownCount = 0;
  private stride = 1;
  private maxPartBytes = Infinity;
  private keepsOrgans = true;

  constructor(
    private readonly scenario: Scenario,
    identity: Pick<Started, 'run' | 'chosen' | 'files' | 'warnings'> = { run: 0, chosen: {} },
    private readonly maxBytes = MAX_BYTES,
    private readonly maxOrgans = MAX_ORGANS,
  ) {
    this.plants = scenario.plants.map(() => new PlantRecord());
    this.obstacles = new Timeline(scenario.world.obstacles);
    this.pruning = new Timeline(scenario.world.pruning);
    this.events = [{ ...startOf(scenario), ...identity }];
  }

  /** For a run that is saved as one file, which has less room. Only the light of earlier steps needs their organs. */
  static forPage(scenario: Scenario, lightsEachStep: boolean): Recorder {
    const recorder = new Recorder(scenario);
    recorder.keepsOrgans = lightsEachStep;
    recorder.maxPartBytes = MAX_PART_BYTES_OF_A_PAGE;
    return recorder;
  }

  get hasFailed(): boolean {
    return this.events.at(-1)?.type === 'failed';
  }

  async record(state: StepState, isShown = true): Promise<void> {
    if (this.hasFailed) return;
    const { step, date, plants, isLast } = state;
    if (plants.reduce((sum, plant) => sum + plant.drawing().origin.length, 0) > this.maxOrgans) {
      const message = `error: step ${step} is past the viewer's limit of ${counted(this.maxOrgans)} organs`;
      return void this.events.push({ type: 'failed', message });
    }
    plants.forEach((plant, i) => this.plants[i].follow(plant, step));
    const turn = isLast ? 0 : isShown ? this.shownCount++ : NaN;
    const scene = turn % this.stride === 0 ? await this.sceneOf(state, turn) : undefined;
    this.events.push({
      type: 'stepped',
      step,
      date,
      metrics: plants.map((plant) => metricsOf(plant, plants)),
      scene,
    });
    while (scene && this.kept.size > 2 && (this.bytes > this.maxBytes || this.partBytes > this.maxPartBytes))
      this.thin();
    if (isLast) this.events.push({ type: 'finished' });
  }

  private get partBytes(): number {
    return [...this.parts.values()].reduce((sum, { byteLength }) => sum + byteLength, 0);
  }

  /** Drops every other kept step, and halves the rate at which later ones are kept. */
  private thin(): void {
    this.stride *= 2;
    const steps = [...this.kept].flatMap(([step, { turn }]) => (turn % this.stride === 0 ? [] : [step]));
    for (const step of steps) this.kept.delete(step);
    const used = new Set(
      [...this.kept.values()].flatMap(({ placements }) =>
        placements.flatMap(({ part, textures }) => [part, textures]),
      ),
    );
    for (const part of this.parts.keys()) if (!used.has(part)) this.parts.delete(part);
    this.bytes = this.partBytes;
    this.weighed.clear();
    for (const { organs } of this.kept.values()) organs.forEach((own) => this.weigh(own));
    this.events.push({ type: 'thinned', steps });
  }

  private weigh(organs: Organs): void {
    if (this.weighed.has(organs)) return;
    this.weighed.add(organs);
    for (const { byteLength } of Object.values(organs) as Uint8Array[]) this.bytes += byteLength;
  }

  private async sceneOf({ step, plants, poses }: StepState, turn: number): Promise<Stepped['scene']> {
    const placements = plants.map((plant, i): Placement => {
      const { at, model } = plant.planting;
      const { textures } = model.view;
      return {
        role: 'plant',
        at,
        part: this.shared(plant.drawing(), () => this.plants[i].part(plant)),
        textures: textures.length > 0 ? this.shared(textures, () => ({ textures })) : undefined,
      };
    });
    const place = (
      role: Placement['role'],
      { mesh, at, optics, entry }: Kept['obstacles'][number],
      color: Vector,
      glows = false,
    ): number =>
      placements.push({
        role,
        at,
        entry,
        // A lamp has one part for when it is on, and one for when it is off.
        part: this.shared(glows ? mesh.vertices : mesh, (): ShapePart => {
          const { vertices, triangles } = mesh;
          const glazing = glazingOf(optics, mesh);
          const look = glazing && { color: scale(GLASS, glazing.brightness), opacity: 1 - glazing.clearness };
          return { vertices, triangles, color, glows, ...look };
        }),
      });
    const forms = this.obstacles.at(step, poses);
    const [obstacles, pruning] = [
      await surfacesOf(forms, this.scenario.world.obstacles),
      await surfacesOf(this.pruning.at(step)),
    ];
    const lamps = shownLamps(this.scenario, step);
    for (const lamp of lamps) place('obstacle', lamp, lamp.color, lamp.strength > 0);
    for (const surface of obstacles) place('obstacle', surface, OBSTACLE);
    const terrain = this.scenario.world.terrain && Terrain.of(this.scenario.world.terrain);
    if (terrain) place('terrain', terrain.surface(), TERRAIN);
    for (const surface of pruning) place('pruning', surface, PRUNING);
    for (const { at, model } of scenarioAt(this.scenario, step).plants)
      for (const { mesh, color } of model.view.props) place('obstacle', { mesh, at }, color);

    const organs = plants.map((plant) => plant.drawing().organs);
    const keptOrgans = this.keepsOrgans ? organs : [];
    keptOrgans.forEach((own) => this.weigh(own));
    this.kept.set(step, { turn, placements, organs: keptOrgans, obstacles });
    const finite = await surfacesOf(
      forms.filter((_, i) => this.scenario.world.obstacles[i].shape !== 'plane'),
    );
    const bounds = unionOf([
      ...organs.map((own, i) => outerBounds(own, placements[i].at)),
      ...[...finite, ...pruning, ...lamps].map(({ mesh, at }) => boundsOf(mesh.vertices, at)),
    ]);
    const shown =
      terrain && !isEmpty(bounds) && !dwarfs(terrain, bounds) ? unionOf([bounds, terrain.bounds]) : bounds;
    return { placements, backdrop: backdrop(this.scenario, step, shown, placements.length === 1) };
  }

  /** The number of the part that stands for `key`, which is made if it is not held. */
  private shared(key: object, make: () => object): number {
    if (!this.parts.has(this.partOf.get(key) ?? -1)) {
      const part = pack(make());
      this.bytes += part.byteLength;
      this.parts.set(this.partCount, part);
      this.partOf.set(key, this.partCount++);
    }
    return this.partOf.get(key) as number;
  }
}

async function surfacesOf(
  forms: (Form | undefined)[],
  entries: readonly Obstacle[] = [],
): Promise<Kept['obstacles']> {
  if (!forms.some(Boolean)) return [];
  const { visibleSurface } = await import('../../environment/solids/solids.js');
  return forms.flatMap((form, i) => {
    const optics = entries.at(i)?.optics;
    return form ? [{ ...visibleSurface(form, optics), optics, entry: i }] : [];
  });
}

function backdrop(scenario: Scenario, step: number, found: Bounds, isAlone: boolean): Backdrop {
  const bounds: Bounds = isEmpty(found) ? { min: [0, 0, 0], max: [0, 0, 0] } : found;
  const { viewpoint, light, groundY } = setupFor(bounds, isAlone, pictureSettingsOf(scenario, step));
  const { zenith, horizon } = light;
  return {
    bounds,
    backward: viewpoint.backward,
    isFlat: seemsFlat(viewpoint),
    sun: vectorAt(light.sun, 0),
    groundY,
    zenith,
    horizon,
  };
}
