import test from 'ava';
import { traceCanopy } from '#built/environment/light/mesh-light.js';
import { startWorkerPool } from '#built/environment/tracing/node-worker-pool.js';
import { lightSchema } from '#built/environment/light/settings.js';
import { assertNear, sum } from '../support/assert.js';
import { level, quads, randomCanopy } from '../support/canopies.js';

async function trace(canopy, light, { threads = 1, seed = 0, perFace = false } = {}) {
  const pool = await startWorkerPool(threads);
  const { report, faces } = await traceCanopy(
    pool,
    canopy,
    lightSchema.parse({ photons: 100_000, ...light }),
    seed,
    perFace,
  );
  await pool.close();
  return { ...report.bands[0], bands: report.bands, faces };
}

const shares = ({ absorbed, ground, escaped }) => [absorbed, ground, escaped];
const optics = (reflectance, transmittance, ground) => ({
  leaf: { reflectance, transmittance },
  ground: { reflectance: ground },
});
const sun = (zenith, azimuth = 180) => ({ sun: { zenith, azimuth } });
const ENDLESS = { periodic: [0, 0, 10, 10] };
const SMALL = randomCanopy({ leaves: 3000, leafAreaIndex: 2, side: 3 });

// From a turbid-medium Monte Carlo of 2 million photons. The first two agree with Beer's law.
for (const [name, leafAreaIndex, light, expected] of [
  ['black leaves under a sun', 2, sun(36), [0.709, 0.291, 0]],
  ['black leaves under a uniform sky', 2, { sky: 'uniform' }, [0.781, 0.219, 0]],
  ['red light', 3, { ...sun(20), ...optics(0.0546, 0.0149, 0.127) }, [0.8, 0.181, 0.02]],
  ['near infrared', 3, { ...sun(50), ...optics(0.4957, 0.4409, 0.159) }, [0.179, 0.34, 0.48]],
  ['a white furnace', 3, optics(0.5, 0.5, 1), [0, 0, 1]],
]) {
  test(`an endless canopy: ${name}`, async (t) => {
    const result = await trace(randomCanopy({ leaves: 100_000, leafAreaIndex }), {
      ...ENDLESS,
      photons: 400_000,
      ...light,
    });
    t.log(
      shares(result)
        .map((share) => share.toFixed(3))
        .join(' '),
    );
    assertNear(t, shares(result), expected, 0.01);
    assertNear(t, sum(shares(result)), 1, 1e-12);
  });
}

test('of 100 on the horizontal, a level leaf absorbs 90', async (t) => {
  const { faces, absorbed } = await trace(
    quads(level(1, [0, 0, 2, 1])),
    { ...sun(55), flux: 100, ...optics(0.06, 0.04, 0) },
    { perFace: true },
  );
  assertNear(t, [faces.incident[0], faces.absorbed[0], 100 * absorbed], [100, 90, 90], 0.1);
});

test('a leaf that faces a sun at 45° receives 141, by photons and from its own side', async (t) => {
  const facing = quads([
    [0, 1, 1],
    [1, 1, 1],
    [1, 2, 0],
    [0, 2, 0],
  ]);
  for (const photons of [100_000, 16]) {
    assertNear(
      t,
      (await trace(facing, { ...sun(45), flux: 100, photons }, { perFace: true })).faces.incident,
      [141.42],
      0.3,
    );
  }
});

test('parallel 1 × 2 rectangles 0.5 apart have a view factor of 0.509', async (t) => {
  const pair = quads(level(1.5, [0, 0, 1, 2]), level(1, [0, 0, 1, 2]));
  for (const light of [{ photons: 400_000 }, { photons: 16, rays: 50_000 }]) {
    assertNear(
      t,
      1 - (await trace(pair, { sky: 'uniform', ...light }, { perFace: true })).faces.incident[1],
      0.509,
      0.004,
    );
  }
});

test('in a white furnace every leaf gets the whole sky on both sides, by either method', async (t) => {
  const canopy = randomCanopy({ leaves: 12, leafAreaIndex: 1, side: 1 });
  const lifted = { ...canopy, vertices: canopy.vertices.map((value) => value + 1) };
  for (const light of [{ photons: 1_000_000 }, { photons: 16, rays: 40_000 }]) {
    const { faces } = await trace(
      lifted,
      { sky: 'uniform', ...optics(0.7, 0.3, 1), ...light },
      { perFace: true },
    );
    assertNear(t, faces.incident, Array(12).fill(2), 0.05);
  }
});

test('photons and sampling from the leaves agree on scattered light, with and without a tile', async (t) => {
  for (const tile of [{}, { periodic: [0, 0, 3, 3] }]) {
    const { faces, absorbed, incoming } = await trace(
      SMALL,
      { ...sun(40), sky: 'overcast', ...optics(0.45, 0.35, 0.3), ...tile },
      { perFace: true },
    );
    assertNear(
      t,
      sum(faces.absorbed.map((value, face) => value * faces.area[face])) / (absorbed * incoming),
      1,
      0.015,
    );
  }
});

test('wavebands in one pass give what each gives alone', async (t) => {
  const bands = [
    [0.05, 0.02, 0.1],
    [0.45, 0.45, 0.3],
    [0.1, 0.7, 0],
    [0.8, 0, 0.6],
  ];
  const together = await trace(SMALL, {
    bands: ['a', 'b', 'c', 'd'],
    ...optics(...[0, 1, 2].map((k) => bands.map((band) => band[k]))),
  });
  for (const [i, band] of bands.entries()) {
    assertNear(t, shares(together.bands[i]), shares(await trace(SMALL, optics(...band))), 0.008);
    assertNear(t, sum(shares(together.bands[i])), 1, 1e-12);
  }
});

test('totals go by area: many small leaves count as one large one', async (t) => {
  const strips = Array.from({ length: 50 }, (_, i) => level(1, [i / 50, 0, (i + 1) / 50, 1]));
  const { absorbed } = await trace(quads(level(1, [2, 0, 5, 1]), ...strips), {
    ...sun(30),
    periodic: [0, 0, 8, 1],
  });
  assertNear(t, absorbed, 0.5, 0.001);
});

test('a leaf that overhangs the tile shades the next one', async (t) => {
  assertNear(
    t,
    (await trace(quads(level(1, [0.8, -0.25, 1.3, 0.25])), { ...sun(60, 75), periodic: [0, 0, 1, 1] }))
      .absorbed,
    0.25,
    0.001,
  );
});

test('faces without area keep their places, and get nothing', async (t) => {
  const line = [
    [0, 2, 0],
    [1, 2, 0],
    [1, 2, 0],
    [0, 2, 0],
  ];
  const { faces } = await trace(quads(line, level(1, [0, 0, 1, 1]), Array(4).fill([0, 0, 0])), sun(0), {
    perFace: true,
  });
  assertNear(t, [...faces.area, ...faces.incident], [0, 1, 0, 0, 1, 0], 1e-3);
});

test('a leaf that lies on the ground is lit', async (t) => {
  assertNear(t, (await trace(quads(level(0, [0, 0, 1, 1])), sun(30))).absorbed, 1, 1e-3);
});

test('a lamp sends its power into the solid angle of a leaf', async (t) => {
  // The square is one side of a cube around the lamp.
  const { absorbed, incoming } = await trace(quads(level(1, [-1, -1, 1, 1])), {
    lamps: [{ at: [0, 2, 0], intensity: 3 }],
  });
  assertNear(t, [absorbed, incoming], [1 / 6, 12 * Math.PI], 1e-3);
});

test('any number of threads gives the same bytes', async (t) => {
  const [first, ...others] = await Promise.all(
    [1, 2, 5].map((threads) => trace(SMALL, optics(0.4, 0.4, 0.2), { threads, perFace: true })),
  );
  for (const other of others) t.deepEqual(other, first);
});

test('a scene scaled by 1,000, or moved 1 km, gives the same answer', async (t) => {
  const run = (change) =>
    trace(
      { ...SMALL, vertices: SMALL.vertices.map((value, i) => change(value, i % 3)) },
      {
        ...optics(0.4, 0.4, 0.2),
        periodic: [0, 0, 3, 3].map((value) => change(value, 0)),
      },
    );
  const original = shares(await run((value) => value));
  for (const change of [
    (value) => 1000 * value,
    (value) => value / 1000,
    (value, axis) => (axis === 1 ? value : value + 1000),
  ]) {
    assertNear(t, shares(await run(change)), original, 5e-4);
  }
});

test("error falls at least as fast as Monte Carlo's, and the standard error tells it", async (t) => {
  const seeds = [...Array(24).keys()];
  const light = { ...optics(0.1, 0.05, 0.1), periodic: [0, 0, 3, 3] };
  const spreadAt = async (photons, source) => {
    const results = [];
    for (const seed of seeds) results.push(await trace(SMALL, { ...light, ...source, photons }, { seed }));
    const centre = sum(results.map(({ absorbed }) => absorbed)) / seeds.length;
    const spread = Math.sqrt(
      sum(results.map(({ absorbed }) => (absorbed - centre) ** 2)) / (seeds.length - 1),
    );
    return {
      spread,
      stated: sum(results.map(({ error }) => error.absorbed)) / seeds.length,
      binomial: Math.sqrt((centre * (1 - centre)) / photons),
    };
  };
  const underSky = [await spreadAt(1024), await spreadAt(65536)];
  const underSun = [await spreadAt(1024, sun(30)), await spreadAt(65536, sun(30))];
  t.true(underSun[0].stated / underSun[1].stated >= 8);
  for (const { spread, stated, binomial } of [...underSky, ...underSun]) {
    t.true(stated < binomial);
    assertNear(t, spread / stated, 1, 0.45);
  }
});
