import type { Tracer } from '../../tracing/tracer.js';
import { Sensors } from '../sensors/gather.js';
import type { Lighting } from '../lighting.js';
import { KEY_STEP } from '../statistics.js';
import { darkness, HALVES, type Irradiances, type Sampler } from './sampler.js';

/** Casts rays from the faces: for all their light, or only for what other surfaces send them. */
export class RaySampler implements Sampler {
  samples = 0;
  readonly cost: number;
  private readonly sums: Irradiances[];

  constructor(
    private readonly tracer: Tracer,
    private readonly lighting: Lighting,
    private readonly faces: readonly number[],
    private key: number,
    private readonly part: 'all' | 'scattered',
    albedo: number,
  ) {
    // A path has two rays for each bounce.
    const path = 2 / (1 - Math.min(albedo, 0.95));
    this.cost = 2 * faces.length * (part === 'all' ? 1 + Math.min(1, 2 * albedo) * path : path);
    this.sums = HALVES.map(() => darkness(faces.length * lighting.bands));
  }

  async sample(count: number): Promise<void> {
    const { lighting, faces } = this;
    const { bands, materials, materialOf } = lighting;
    for (const { incident, absorbed } of this.sums) {
      const sensors = new Sensors(this.tracer);
      for (const face of faces) sensors.addSurface(this.key + face, 0, face);
      this.key = (this.key + KEY_STEP) >>> 0;
      const readings = await (this.part === 'all'
        ? sensors.read(lighting, count)
        : sensors.readScattered(lighting, count));
      faces.forEach((face, sensor) => {
        for (let band = 0; band < bands; band++) {
          incident[sensor * bands + band] += count * readings.irradiance(sensor, band);
          absorbed[sensor * bands + band] +=
            count * readings.absorbed(sensor, band, materials[materialOf[face]]);
        }
      });
    }
    this.samples += count;
  }

  addTo(light: Irradiances, half: number): void {
    const { bands } = this.lighting;
    const { incident, absorbed } = this.sums[half];
    this.faces.forEach((face, sensor) => {
      for (let band = 0; band < bands; band++) {
        light.incident[face * bands + band] += incident[sensor * bands + band] / this.samples;
        light.absorbed[face * bands + band] += absorbed[sensor * bands + band] / this.samples;
      }
    });
  }
}
