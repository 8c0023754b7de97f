import { Sensors } from '#built/environment/light/sensors/gather.js';
import { lightSchema } from '#built/environment/light/settings.js';
import { lightingOf } from '#built/environment/light/setup.js';
import { MATERIALS } from '#built/environment/optics/material-table.js';
import { Tracer } from '#built/environment/tracing/tracer.js';
import { asGeometry } from './canopies.js';

/** The light on each triangle, as a leaf, by plain rays from it: the brute-force version of a mesh's face light. */
export async function lightByRays(pool, canopy, light, rays) {
  const settings = lightSchema.parse(light);
  const count = canopy.triangles.length / 3;
  const tracer = new Tracer(pool, { centre: [0, 0, 0], groundY: 0, tile: settings.periodic });
  await tracer.setScene([{ geometry: asGeometry(canopy), at: [0, 0, 0] }]);
  const sensors = new Sensors(tracer);
  for (let face = 0; face < count; face++) sensors.addSurface(0x51ed270b + face, 0, face);
  const materialOf = new Uint16Array(count).fill(MATERIALS.leaf);
  const readings = await sensors.read({ ...lightingOf(settings), materialOf }, rays);
  return Float64Array.from({ length: count }, (_, face) => readings.irradiance(face));
}

export const meanOf = (values) => values.reduce((a, b) => a + b, 0) / values.length;

/** The root mean square of the differences, as a share of the true mean. */
export const errorOf = (values, truth) =>
  Math.sqrt(meanOf(truth.map((own, i) => (values[i] - own) ** 2))) / meanOf(truth);
