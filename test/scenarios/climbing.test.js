import test from 'ava';
import { assertNear } from '../support/assert.js';
import { lastFrame, stemsOf } from '../support/scenes.js';

const pole = (x, z, radius = 0.02) => ({ shape: 'cylinder', at: [x, 0, z], radius, height: 2 });

async function bean(obstacles, { seed = 0, set } = {}) {
  const { plants } = await lastFrame({ seed, plants: [{ model: 'bean', set }], obstacles });
  return stemsOf(plants[0]);
}

const heightOf = (stems) => Math.max(...stems.map(({ end }) => end[1]));

/** Turns about the pole below its top, anticlockwise from above. Leaf stalks are thinner than the vine. */
function turnsAround({ at: [x, , z] }, stems) {
  const azimuth = (point) => Math.atan2(z - point[2], point[0] - x) / (2 * Math.PI);
  const vine = stems.filter(({ radius, end }) => radius > 0.002 && end[1] < 2);
  return vine
    .map(({ start, end }) => azimuth(end) - azimuth(start))
    .reduce((sum, turn) => sum + turn - Math.round(turn), 0);
}

function deepestIn({ at: [x, , z], radius, height }, stems) {
  const depths = stems.flatMap(({ start, end, radius: own }) =>
    Array.from({ length: 11 }, (_, i) => start.map((value, axis) => value + (i / 10) * (end[axis] - value)))
      .filter((point) => point[1] < height)
      .map((point) => radius + own - Math.hypot(point[0] - x, point[2] - z)),
  );
  return Math.max(...depths);
}

for (const [seed, support] of [
  pole(0.08, 0),
  pole(-0.1, 0.1, 0.01),
  pole(0, -0.13, 0.04),
  pole(0.03, 0.03, 0.005),
].entries()) {
  test(`a bean twines to the top of a pole of radius ${support.radius} at ${support.at} (seed ${seed})`, async (t) => {
    const stems = await bean([support], { seed });
    t.true(heightOf(stems) > 1.9, `height ${heightOf(stems)}`);
    t.true(turnsAround(support, stems) > 4, `turns ${turnsAround(support, stems)}`);
    t.true(deepestIn(support, stems) < 0.001, `depth ${deepestIn(support, stems)}`);
  });
}

test('its handedness sets the sense of the helix', async (t) => {
  t.true(turnsAround(pole(0.08, 0), await bean([pole(0.08, 0)], { set: { HANDEDNESS: -1 } })) < -4);
});

test('a pole moved out of reach is not climbed', async (t) => {
  const [far, none] = [await bean([pole(1.5, 0)]), await bean([])];
  t.true(heightOf(far) < 0.9);
  t.deepEqual(far, none);
});

for (const seed of [0, 1]) {
  test(`a thick pole is climbed only by a bean whose tip curves less (seed ${seed})`, async (t) => {
    const thick = pole(0.19, 0, 0.14);
    t.true(heightOf(await bean([thick], { seed })) < 1.2);
    const wide = await bean([thick], { seed, set: { RADIUS: 0.4, CURVATURE: 4 } });
    t.true(heightOf(wide) > 1.5, `height ${heightOf(wide)}`);
    t.true(deepestIn(thick, wide) < 0.001);
  });
}

test('a bean sinks when its pole is taken away', async (t) => {
  t.true(heightOf(await bean([{ ...pole(0.08, 0), until: 55 }])) < 0.6);
});

test("the metrics agree with the vine's geometry", async (t) => {
  const support = pole(0.08, 0);
  const { plants } = await lastFrame(
    { steps: 70, plants: [{ model: 'bean' }], obstacles: [support] },
    { fullMetrics: true },
  );
  const { turns, pitch, height_climbed: height, first_contact: first } = plants[0].metrics();
  const held = stemsOf(plants[0]).filter(({ end }) => end[1] <= height + 1e-6);
  assertNear(t, turns, turnsAround(support, held), 1);
  assertNear(t, (turns * pitch) / height, 1, 0.15);
  t.true(first > 0 && first < 20);
});

test('a bean that lies on the ground and loses its touch of a thick pole keeps its tip', async (t) => {
  const { plants } = await lastFrame('pole-row', { steps: 60 });
  t.deepEqual(
    plants.map((plant) => plant.word().includes('Tip')),
    Array(6).fill(true),
  );
});
