// The light on groups of sensors, such as one plant's organs: from a number of rays, or to an error.

import type { Meanwhile } from '../../tracing/worker-pool.js';
import { Sensors } from './gather.js';
import type { LitScene } from '../lit-scene.js';
import { MeanReadings, type Readings } from './readings.js';
import { KEY_STEP } from '../statistics.js';

export interface SensorGroup {
  /** About how many it has. */
  size: number;
  /** `shift` is to be added to their keys. */
  addTo(sensors: Sensors, shift: number): void;
  /** The error is there if one was asked for. */
  take(readings: Readings, error?: number): void;
}

/** A stand is measured in lots of about so many sensors, which bounds their memory. */
const LOT_SIZE = 2 ** 15;
/** An error is believed once it rests on so many differences between readings. */
const DEGREES_OF_FREEDOM = 30;
const MOST_RAYS = 2 ** 16;

/** With an `error`, each group is read with `rays` again and again until it is that exact. */
export async function measure(
  groups: readonly SensorGroup[],
  lit: LitScene,
  rays: number,
  error?: number,
): Promise<void> {
  let end = 0;
  const nextLot = (): Lot => {
    const first = end;
    for (let size = 0; end < groups.length && size < LOT_SIZE; end++) size += groups[end].size;
    return new Lot(groups.slice(first, end), lit, 0);
  };
  // While other threads start on a lot, this one hands out the last and makes the next.
  let handOut = (): void => undefined;
  for (let next = nextLot(); next.groups.length > 0;) {
    const lot = next;
    const readings = await lot.read(rays, () => {
      handOut();
      next = nextLot();
    });
    if (error !== undefined) await refine(lot.groups, readings, lit, rays, error);
    else handOut = () => lot.groups.forEach((group, i) => group.take(readings[i]));
  }
  handOut();
}

class Lot {
  private readonly sensors: Sensors;
  private readonly ends: number[];

  constructor(
    readonly groups: readonly SensorGroup[],
    private readonly lit: LitScene,
    repeat: number,
  ) {
    this.sensors = new Sensors(lit.tracer);
    this.ends = groups.map((group) => {
      group.addTo(this.sensors, repeat * KEY_STEP);
      return this.sensors.count;
    });
  }

  async read(rays: number, meanwhile?: Meanwhile): Promise<Readings[]> {
    const readings = await this.sensors.read(this.lit.lighting, rays, meanwhile);
    return this.ends.map((end, i) => readings.between(this.ends[i - 1] ?? 0, end));
  }
}

async function refine(
  groups: readonly SensorGroup[],
  firstReadings: readonly Readings[],
  lit: LitScene,
  rays: number,
  error: number,
): Promise<void> {
  const means = firstReadings.map((readings) => new MeanReadings(readings));
  const isRough = (mean: MeanReadings): boolean =>
    mean.count > 0 && (mean.count * (mean.repeats - 1) < DEGREES_OF_FREEDOM || mean.error() > error);
  let rough = [...groups.keys()];
  for (let repeat = 1; rough.length > 0 && (repeat === 1 || repeat * rays < MOST_RAYS); repeat++) {
    const readings = await new Lot(
      rough.map((i) => groups[i]),
      lit,
      repeat,
    ).read(rays);
    rough.forEach((i, k) => means[i].add(readings[k]));
    rough = rough.filter((i) => isRough(means[i]));
  }
  groups.forEach((group, i) => group.take(means[i].mean(), means[i].error()));
}
