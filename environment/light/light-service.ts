import type { Hello, QueryTable } from '../../protocol/messages.js';
import { asOneGroup } from '../../protocol/tessellate.js';
import { organArea } from '../../protocol/organs.js';
import {
  addScaled,
  boundsOf,
  distance,
  mix,
  norm,
  subtract,
  unit,
  type Vector,
} from '../../protocol/vector.js';
import {
  inScene,
  type QueryBatch,
  rowCount,
  type Scene,
  type ScenePlant,
  type Service,
  setAnswer,
} from '../service.js';
import { shapeSurface } from '../shapes/surface.js';
import type { World } from '../world.js';
import type { Crew } from './crew.js';
import { type Readings, Sensors } from './gather.js';
import type { Lighting } from './lighting.js';
import { sourcesOf } from './sources.js';
import { type Placed, Tracer } from './tracer.js';

const UP: Vector = [0, 1, 0];
/** In radii of the stem. */
const INSET = 0.05;

/** Answers ?Light(q, dx, dy, dz), and measures the light on every organ. */
export class LightService implements Service {
  readonly queries = ['Light'];
  private readonly obstacles: Placed[];
  private crew?: Promise<Crew>;
  private tracer?: Tracer;

  constructor(
    private readonly world: World,
    private readonly hello: Hello,
    private readonly startCrew: () => Promise<Crew>,
  ) {
    this.obstacles = world.obstacles.map((shape) => ({
      geometry: asOneGroup(shapeSurface(shape)),
      at: shape.at,
    }));
  }

  async answer(scene: Scene, batches: readonly QueryBatch[]): Promise<void> {
    if (scene.purpose === 'grow' && batches.length === 0) return;
    const tracer = await this.staged(scene);
    const sensors = new Sensors(tracer);
    // A sensor's rays follow from its place in its own plant, so the order of the plants does not matter.
    const key = Math.imul(this.hello.seed + 1, 0x9e3779b1) + Math.imul(scene.step, 0x85ebca6b);
    if (scene.purpose === 'grow') for (const batch of batches) addQueries(sensors, batch, key);
    else
      scene.plants.forEach(({ organs, index }) =>
        organs.kind.forEach((_, organ) => sensors.addSurface(key + organ, index, organ)),
      );

    const readings = await sensors.read(this.lighting(tracer), this.world.light.rays);
    let next = 0;
    if (scene.purpose === 'grow') for (const batch of batches) next = answerQueries(readings, next, batch);
    else
      for (const { organs, report } of scene.plants)
        report.organLight = Float32Array.from(organs.kind, () => readings.irradiance(next++));
  }

  async close(): Promise<void> {
    await (await this.crew)?.close();
  }

  private async staged({ plants }: Scene): Promise<Tracer> {
    const crew = await (this.crew ??= this.startCrew());
    if (!this.tracer) {
      const { min, max } = boundsOf(plants.flatMap(({ origin }) => origin));
      this.tracer = new Tracer(crew, { centre: mix(min, max, 0.5), groundY: 0 });
    }
    await this.tracer.setScene([
      ...plants.map(({ organs, origin }) => ({ geometry: organs, at: origin })),
      ...this.obstacles,
    ]);
    return this.tracer;
  }

  private lighting({ stage }: Tracer): Lighting {
    return {
      bands: 1,
      sources: sourcesOf(this.world.light),
      materials: [{ reflectance: [0], transmittance: [0] }],
      materialOf: new Uint16Array(stage.firstSurface[stage.parts.length]),
    };
  }
}

function addQueries(sensors: Sensors, { plant, table }: QueryBatch, key: number): void {
  for (let row = 0; row < rowCount(table); row++) {
    const first = table.firstOrgan[row];
    if (table.organCount[row] === 0) sensors.addPoint(key + ~row, sensorPlace(plant, table, row), UP);
    for (let organ = first; organ < first + table.organCount[row]; organ++)
      sensors.addSurface(key + organ, plant.index, organ);
  }
}

/** A query at the end of a stem sits just inside it, where that stem does not shade it. */
function sensorPlace(plant: ScenePlant, table: QueryTable, row: number): Vector {
  const [here, start, end] = [table.position, table.sweepStart, table.sweepEnd].map((points) =>
    inScene(plant, points, row),
  );
  const isAtEnd = distance(here, end) === 0;
  return isAtEnd ? addScaled(here, unit(subtract(start, end)), INSET * table.sweepRadius[row]) : here;
}

/** Gives the number of the first sensor after this batch's. */
function answerQueries(readings: Readings, firstSensor: number, { plant, table }: QueryBatch): number {
  let sensor = firstSensor;
  let sum = 0;
  for (let row = 0; row < rowCount(table); row++) {
    const count = table.organCount[row];
    let [light, area, toward]: [number, number, Vector] = [0, 0, [0, 0, 0]];
    for (let k = 0; k < Math.max(1, count); k++, sensor++) {
      const weight = count > 1 ? organArea(plant.organs, table.firstOrgan[row] + k) : 1;
      area += weight;
      light += weight * readings.irradiance(sensor);
      toward = addScaled(toward, readings.direction(sensor), weight * (readings.irradiance(sensor) || 1));
    }
    sum += light / (area || 1);
    setAnswer(table, row, [light / (area || 1), ...(norm(toward) > 0 ? unit(toward) : UP)]);
  }
  plant.report.metrics.light_sensed = sum / rowCount(table);
  return sensor;
}
