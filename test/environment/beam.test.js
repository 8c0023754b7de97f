// Two half suns in one place send the same photons as a whole one, but each walks the whole tree.
import test from 'ava';
import { tracePhotons } from '#built/environment/light/forward.js';
import { startWorkerPool } from '#built/environment/tracing/node-worker-pool.js';
import { Tracer } from '#built/environment/tracing/tracer.js';
import { asGeometry, randomCanopy } from '../support/canopies.js';

const MATERIALS = [
  { reflectance: [0], transmittance: [0] },
  { reflectance: [0.3], transmittance: [0.2] },
];

for (const [leaves, photons, height, azimuth] of [
  [3, 20_000, 1, 0],
  [3000, 300_000, 1, 0],
  [3000, 300_000, 0.8, 0.37],
  [3000, 300_000, 0.2, 0.75],
  [40_000, 20_000, 0.6, 0.9],
]) {
  test(`in beams, ${photons} photons from height ${height} light ${leaves} leaves as they do alone (seed 9)`, async (t) => {
    const pool = await startWorkerPool(2);
    t.teardown(() => pool.close());
    const tracer = new Tracer(pool, { centre: [0, 0, 0], groundY: 0 });
    const geometry = asGeometry(randomCanopy({ leaves, leafAreaIndex: 2, side: 3, seed: 9 }));
    await tracer.setScene([{ geometry, at: [0, 0, 0] }]);
    const materialOf = new Uint16Array(leaves).fill(1);
    const lightFrom = async (suns) => {
      const sun = {
        type: 'patch',
        heights: [height, height],
        azimuths: [azimuth, azimuth],
        strength: [1 / suns],
      };
      const lighting = { bands: 1, sources: Array(suns).fill(sun), materials: MATERIALS, materialOf };
      const { absorbed } = await tracePhotons(tracer, lighting, photons, 9);
      return Array.from(materialOf, (_, leaf) => absorbed(leaf, 0));
    };
    const [inBeams, alone] = [await lightFrom(1), await lightFrom(2)];
    t.true(alone.filter((power) => power > 0).length > leaves / 5);
    t.is(inBeams.filter((power, leaf) => power !== alone[leaf]).length, 0);
  });
}
