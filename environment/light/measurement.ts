// The light on groups of sensors, such as one plant's organs: from a number of rays, or to an error.

import { Sensors } from './gather.js';
import type { LitScene } from './lit-scene.js';
import { MeanReadings, type Readings } from './readings.js';
import { KEY_STEP } from './statistics.js';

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
  for (let first = 0, end = 0; first < groups.length; first = end) {
    for (let size = 0; end < groups.length && size < LOT_SIZE; end++) size += groups[end].size;
    const lot = groups.slice(first, end);
    const readings = await readOnce(lot, lit, rays, 0);
    if (error === undefined) lot.forEach((group, i) => group.take(readings[i]));
    else await refine(lot, readings, lit, rays, error);
  }
}

async function readOnce(
  groups: readonly SensorGroup[],
  { tracer, lighting }: LitScene,
  rays: number,
  repeat: number,
): Promise<Readings[]> {
  const sensors = new Sensors(tracer);
  const ends = groups.map((group) => {
    group.addTo(sensors, repeat * KEY_STEP);
    return sensors.count;
  });
  const readings = await sensors.read(lighting, rays);
  return ends.map((end, i) => readings.between(ends[i - 1] ?? 0, end));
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
    const readings = await readOnce(
      rough.map((i) => groups[i]),
      lit,
      rays,
      repeat,
    );
    rough.forEach((i, k) => means[i].add(readings[k]));
    rough = rough.filter((i) => isRough(means[i]));
  }
  groups.forEach((group, i) => group.take(means[i].mean(), means[i].error()));
}
