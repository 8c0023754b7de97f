import type { Vector } from '../../protocol/geometry/vector.js';
import { bandCount, eachBand } from '../optics/wavebands.js';
import type { QueryBatch, Scene, Service } from '../service.js';
import { tracePhotons } from './forward.js';
import { Sensors } from './sensors/gather.js';
import { inFirstBand } from './lighting.js';
import { organGroup, queryGroup, summing } from './light-queries.js';
import type { LitScene, SceneLighter } from './lit-scene.js';
import { measure } from './sensors/measurement.js';
import { lightReport } from './report.js';
import type { LightSettings } from './settings.js';
import { openIrradiance } from './sources.js';
import { keyOfSeed } from './statistics.js';

/** For the light that each plant absorbs in a step. */
const METRIC_PHOTONS = 20_000;
const PHOTONS_PER_PLANT = 300;
const METRIC_RAYS = 4;
/** A ratio of wavebands under a moving sun needs so many times the rays. */
const SPECTRUM_FINENESS = 8;
const POINT_RAYS = 256;

/** Answers ?Light, ?Spectrum and ?Absorbed, and measures the light on every organ. */
export class LightService implements Service {
  readonly queries = ['Light', 'Spectrum', 'Absorbed'];

  constructor(
    private readonly settings: LightSettings,
    private readonly seed: number,
    private readonly lighter: SceneLighter,
  ) {}

  async answer(scene: Scene, batches: readonly QueryBatch[]): Promise<void> {
    const { settings } = this;
    const isGrowing = scene.purpose === 'grow';
    if (isGrowing && batches.length === 0 && !(scene.wantsMetrics && this.lighter.hasCalendar)) return;
    const lit = await this.lighter.light(scene);
    // Only photons tell a field's interception.
    if (!isGrowing && lit.weather && settings.periodic) await this.tallyPlants(scene, lit);
    if (!isGrowing) await this.measureOrgans(scene, lit);
    // Photons would be spent on a terrain, and few would find a plant.
    else if (scene.wantsMetrics && this.lighter.terrain) await this.measureOrgans(scene, lit);
    else if (scene.wantsMetrics) await this.tallyPlants(scene, lit);
    for (const { metrics } of scene.plants.map(({ report }) => report))
      if (lit.weather && 'light_absorbed' in metrics)
        metrics.energy_absorbed = metrics.light_absorbed * summing(lit);

    if (isGrowing) {
      const isFine = ({ table }: QueryBatch): boolean => !!lit.weather && table.name === 'Spectrum';
      await this.answerQueries(batches.filter(isFine), lit, SPECTRUM_FINENESS * settings.rays);
      return this.answerQueries(
        batches.filter((batch) => !isFine(batch)),
        lit,
        settings.rays,
      );
    }
    if (scene.purpose !== 'balance') return;
    const labelled = lit.weather ? { ...settings, unit: 'W/m2' } : settings;
    scene.plants[0].report.lightReport = await lightReport(lit.tracer, lit.lighting, labelled, lit.key);
  }

  /** The mean light on level sensors at these points, as a share of that on open ground. */
  async meanAt(scene: Scene, points: readonly Vector[]): Promise<number> {
    const lit = await this.lighter.light(scene);
    const sensors = new Sensors(lit.tracer);
    points.forEach((point, i) => sensors.addPoint(keyOfSeed(this.seed) + i, point, [0, 1, 0]));
    const readings = await sensors.read(lit.lighting, POINT_RAYS);
    const sum = points.reduce((total, _, i) => total + readings.irradiance(i), 0);
    return sum / points.length / this.unitOf(lit);
  }

  close(): Promise<void> {
    return this.lighter.close();
  }

  /**
   * The irradiance that ?Light reads as 1. It is the flux even without a sun or a sky, so that adding one changes no unit.
   * Under lamps it stays at the flux when daylight fades.
   */
  private unitOf({ lighting, weather }: LitScene): number {
    const [open, [flux]] = [
      openIrradiance(lighting.sources, 0),
      eachBand(this.settings.flux, bandCount(this.settings)),
    ];
    return (weather && this.settings.lamps.length > 0 ? Math.max(open, flux) : open) || flux || 1;
  }

  private answerQueries(batches: readonly QueryBatch[], lit: LitScene, rays: number): Promise<void> {
    const unit = this.unitOf(lit);
    const groups = batches.map((batch) => queryGroup(batch, lit, unit));
    return measure(groups, lit, rays, this.settings.error);
  }

  private measureOrgans({ plants, purpose }: Scene, lit: LitScene): Promise<void> {
    const { rays, error } = purpose === 'grow' ? { rays: METRIC_RAYS, error: undefined } : this.settings;
    return measure(
      plants.map((plant) => organGroup(plant, lit, purpose !== 'grow')),
      lit,
      rays,
      error,
    );
  }

  private async tallyPlants({ plants }: Scene, { tracer, lighting, key, weather }: LitScene): Promise<void> {
    const photons = await tracePhotons(
      tracer,
      weather ? inFirstBand(lighting) : lighting,
      METRIC_PHOTONS + PHOTONS_PER_PLANT * plants.length,
      key,
    );
    const [{ incoming, ground }] = photons.balance;
    const groundAbsorptance = 1 - lighting.materials[0].reflectance[0];
    const isField = weather && this.settings.periodic && incoming.value > 0 && groundAbsorptance > 0;
    for (const { organs, index, report } of plants) {
      const first = tracer.sceneTree.firstSurface[index];
      report.metrics.light_absorbed = organs.kind.reduce(
        (sum, _, organ) => sum + photons.absorbed(first + organ, 0),
        0,
      );
      if (isField) report.metrics.interception = Math.max(0, 1 - ground.value / groundAbsorptance);
    }
  }
}
