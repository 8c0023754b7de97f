import type { Hello } from '../../protocol/conversation/messages.js';
import type { Organs } from '../../protocol/geometry/organs.js';
import { asOneGroup } from '../../protocol/geometry/tessellate.js';
import { boundsOf, distance, mix, subtract, type Vector } from '../../protocol/geometry/vector.js';
import { shareOn } from '../lamps/schedule.js';
import { asSheetIfThin, withoutFloor } from '../optics/glazing.js';
import { MATERIALS, MaterialTable } from '../optics/material-table.js';
import type { ObstacleOptics } from '../optics/settings.js';
import { bandCount } from '../optics/wavebands.js';
import type { Scene, ScenePlant } from '../service.js';
import type { Form } from '../shapes/form.js';
import { Terrain } from '../terrain/terrain.js';
import type { Placed } from '../tracing/trees/part-store.js';
import { Tracer } from '../tracing/tracer.js';
import type { WorkerPool } from '../tracing/worker-pool.js';
import { Season, type StepWeather } from '../weather/season.js';
import type { World } from '../world.js';
import type { Lighting } from './lighting.js';
import { commonMaterials, lampsOf, meanDaylight, steadyDaylight } from './setup.js';
import type { Lamp, Patch } from './sources.js';
import { keyOfSeed, plantKeys } from './statistics.js';

/** Of its size: some rounding errors of 32 bits. */
const TERRAIN_CLEARANCE = 2e-6;
/** Smaller plants are built more cheaply all together. */
const LEAST_EXPECTED_ORGANS = 50;

/** A step's scene, ready to be traced. With a calendar its sources are the step's means. */
export interface LitScene {
  tracer: Tracer;
  lighting: Lighting;
  /** They pick the rays of the step, and those of each plant. */
  key: number;
  keys: number[];
  weather?: StepWeather;
}

export type Surroundings = Pick<Scene, 'step' | 'obstacles' | 'opticsOf'> & {
  plants: readonly Pick<ScenePlant, 'index' | 'origin' | 'organs'>[];
};

/** Keeps the tracer, and gives it each step's geometry, materials and sources. */
export class SceneLighter {
  readonly lamps: Lamp[];
  readonly terrain?: Terrain;
  private readonly steady?: Patch[];
  private readonly table: MaterialTable;
  private readonly obstacles = new WeakMap<Form, Placed & { material: number }>();
  /** The terrain's surface, a hair low, so that a query which lies on it is above it. */
  private readonly ground: Placed[] = [];
  private pool?: Promise<WorkerPool>;
  private tracer?: Tracer;

  constructor(
    private readonly world: World,
    private readonly hello: Hello,
    private readonly startWorkerPool: () => Promise<WorkerPool>,
  ) {
    const { light, season, terrain } = world;
    this.lamps = lampsOf(light, !!season);
    this.steady = season ? undefined : steadyDaylight(light);
    this.table = new MaterialTable(
      commonMaterials(light),
      light.optics ?? {},
      hello.plants,
      bandCount(light),
    );
    this.terrain = terrain && Terrain.of(terrain);
    if (!this.terrain) return;
    const { mesh, at } = this.terrain.surface();
    const { min, max } = this.terrain.bounds;
    this.ground.push({
      geometry: asOneGroup(mesh),
      at: subtract(at, [0, TERRAIN_CLEARANCE * distance(min, max), 0]),
    });
  }

  get hasCalendar(): boolean {
    return !this.steady;
  }

  /** Of a plant that the next scene will have. A lone one would gain nothing by it. */
  expect(organs: Organs, origin: Vector): void {
    if (this.hello.plants.length === 1 || organs.kind.length < LEAST_EXPECTED_ORGANS) return;
    // A tracer that cannot start fails again when the scene is lit, which reports it.
    this.tracerFor()
      .then(({ store }) => store.expect({ geometry: organs, at: origin }))
      .catch(() => undefined);
  }

  /** The surfaces of what is `added` come last, and their materials are the caller's to set. */
  async light(scene: Surroundings, added: readonly Placed[] = [], groundY?: number): Promise<LitScene> {
    const { step, plants } = scene;
    const { light, season } = this.world;
    const tracer = await this.tracerFor();
    const obstacles = await Promise.all(
      scene.obstacles.map((form) => this.placed(form, scene.opticsOf?.(form))),
    );
    await tracer.setScene(
      [
        ...plants.map(({ organs, origin }) => ({ geometry: organs, at: origin })),
        ...obstacles,
        ...this.ground,
        ...added,
      ],
      groundY,
    );

    const { firstSurface, parts } = tracer.sceneTree;
    const materialOf = new Uint16Array(firstSurface[parts.length]).fill(MATERIALS.ground);
    plants.forEach(({ organs, index }, i) =>
      this.table.ofOrgans(index, organs, materialOf.subarray(firstSurface[i])),
    );
    obstacles.forEach(({ material }, i) => (materialOf[firstSurface[plants.length + i]] = material));

    const weather = season && Season.of(season).at(step);
    const lamps = this.lamps.map((lamp, i): Lamp => {
      const share = shareOn(light.lamps[i], step, weather?.moments);
      return { ...lamp, strength: lamp.strength.map((value) => share * value) };
    });
    const sources = [...(this.steady ?? meanDaylight(light, weather?.moments ?? [])), ...lamps];
    const key = (keyOfSeed(this.hello.seed) + Math.imul(step, 0x85ebca6b)) >>> 0;
    return {
      tracer,
      lighting: { bands: bandCount(light), sources, materials: this.table.materials, materialOf },
      key,
      keys: plantKeys(
        key,
        plants.map(({ origin }) => origin),
      ),
      weather,
    };
  }

  async close(): Promise<void> {
    await (await this.pool)?.close();
  }

  private async tracerFor(): Promise<Tracer> {
    const pool = await (this.pool ??= this.startWorkerPool());
    if (this.tracer) return this.tracer;
    const { min, max } = boundsOf(this.hello.plants.flatMap(({ origin, isLate }) => (isLate ? [] : origin)));
    const site = {
      centre: mix(min, max, 0.5),
      groundY: this.terrain?.level ?? 0,
      tile: this.world.light.periodic,
    };
    return (this.tracer = new Tracer(pool, site));
  }

  private async placed(form: Form, optics?: ObstacleOptics): Promise<Placed & { material: number }> {
    const known = this.obstacles.get(form);
    if (known) return known;
    const { mesh, at } = (await import('../solids/solids.js')).visibleSurface(form, optics);
    const flat = optics?.transmittance ? asSheetIfThin(mesh) : mesh;
    const shown = optics?.transmittance ? withoutFloor(flat, (this.terrain?.level ?? 0) - at[1]) : mesh;
    const placed = { geometry: asOneGroup(shown), at, material: this.table.ofObstacle(optics, flat) };
    this.obstacles.set(form, placed);
    return placed;
  }
}
