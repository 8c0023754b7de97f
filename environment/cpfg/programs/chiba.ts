import { cross, perpendicular, unit, vectorAt } from '../../../protocol/geometry/vector.js';
import type { WorkerPool } from '../../tracing/worker-pool.js';
import { setAnswer } from '../../service.js';
import { type Beam, chibaSky } from './chiba-sky.js';
import { Clusters } from './clusters.js';
import { parameterCount, type Program } from '../questions.js';
import type { ProgramSettings } from '../settings.js';

/** Directions are traced in batches of about this many rays, each of which needs a place for its result. */
const RAYS_AT_A_TIME = 2 ** 20;

/** The direct light at the centres of translucent spheres, and the direction from which most of it comes. */
export function chiba(settings: ProgramSettings<'chiba'>, pool: WorkerPool): Program {
  const { transmittance, byArea, grid } = settings;
  const sky = chibaSky(settings);
  const widening = byArea ? 1 : settings.beam;
  return {
    async answer(questions) {
      const clusters = new Clusters(
        pool,
        questions,
        (radius) => Math.abs(radius) || settings.radius,
        grid,
        widening,
      );
      const { memory, rows, meanRadius, largestRadius } = clusters;
      if (rows.length === 0) return;
      const batch = Math.min(
        sky.length,
        pool.threads * Math.ceil(RAYS_AT_A_TIME / rows.length / pool.threads),
      );
      const passed = memory.take(Float64Array, batch * rows.length);
      const light = new Float64Array(rows.length);
      const brightest = new Float64Array(3 * rows.length);
      for (let first = 0; first < sky.length; first += batch) {
        const beams = sky.slice(first, first + batch);
        const axes = memory.put(Float64Array, beams.flatMap(axesOf));
        const optics = [transmittance, widening, Number(byArea), meanRadius, largestRadius];
        await clusters.run(['shadeAlong', axes, passed.byteOffset, ...optics], beams.length, 1);
        // In the order of the sky, so that any number of threads gives the same sums.
        beams.forEach((beam, k) => addLight(beam, passed.subarray(k * rows.length), light, brightest));
      }
      rows.forEach((row, i) =>
        setAnswer(
          questions,
          row,
          parameterCount(questions, row) < 4 ? [light[i]] : [light[i], ...unit(vectorAt(brightest, i))],
        ),
      );
    },
    close: () => pool.close(),
  };
}

function axesOf({ direction }: Beam): number[] {
  const side = unit(perpendicular(direction));
  return [...side, ...cross(direction, side), ...direction];
}

function addLight(
  { direction, weight }: Beam,
  passed: Float64Array,
  light: Float64Array,
  brightest: Float64Array,
): void {
  const [x, y, z] = direction;
  for (let i = 0; i < light.length; i++) {
    const share = weight * passed[i];
    light[i] += share;
    brightest[3 * i] += share * x;
    brightest[3 * i + 1] += share * y;
    brightest[3 * i + 2] += share * z;
  }
}
