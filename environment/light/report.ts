import type { LightReport } from '../../protocol/conversation/messages.js';
import { unit } from '../../protocol/geometry/vector.js';
import { type Balance, tracePhotons } from './forward.js';
import { Sensors } from './sensors/gather.js';
import type { Lighting } from './lighting.js';
import type { LightSettings } from './settings.js';
import { estimateFrom, REPLICATES } from './statistics.js';
import type { Tracer } from '../tracing/tracer.js';

/** For each replicate of each of the scenario's sensors. */
const SENSOR_SAMPLES = 1024;

/** The energy balance and the scenario's sensors. */
export async function lightReport(
  tracer: Tracer,
  lighting: Lighting,
  settings: LightSettings,
  seed: number,
): Promise<LightReport> {
  const { balance, count } = await tracePhotons(tracer, lighting, settings.photons, seed);
  const sensors = new Sensors(tracer);
  settings.sensors.forEach(({ at, normal }, sensor) => {
    for (let replicate = 0; replicate < REPLICATES; replicate++)
      sensors.addPoint(seed + sensor * REPLICATES + replicate, at, normal && unit(normal));
  });
  const readings = await sensors.read(lighting, SENSOR_SAMPLES);
  return reportOf(balance, count, settings, (band) =>
    settings.sensors.map(({ name }, sensor) => ({
      name: name ?? `sensor ${sensor}`,
      ...estimateFrom(
        Array.from({ length: REPLICATES }, (_, replicate) =>
          readings.irradiance(sensor * REPLICATES + replicate, band),
        ),
      ),
    })),
  );
}

type Band = LightReport['bands'][number];

export function reportOf(
  balance: readonly Balance[],
  photons: number,
  settings: LightSettings,
  sensorsIn: (band: number) => Band['sensors'] = () => [],
): LightReport {
  const bands = balance.map(({ incoming, absorbed, ground, escaped }, band): Band => ({
    name: settings.bands?.[band] ?? 'all',
    absorbed: absorbed.value,
    ground: ground.value,
    escaped: escaped.value,
    incoming: incoming.value,
    error: {
      absorbed: absorbed.error,
      ground: ground.error,
      escaped: escaped.error,
      incoming: incoming.error,
    },
    sensors: sensorsIn(band),
  }));
  return { photons, unit: settings.unit ?? 'relative', bands };
}
