import test from 'ava';
import { assertNear, mean } from '../support/assert.js';
import { answersIn, ask, lastFrame, leavesOf, probe, withModels } from '../support/scenes.js';

/** The overcast sky's radiance, 1 + 2 sin(elevation), integrated over both sides of a plane that is tilted by 40°. */
const ON_TILTED_LEAF = 0.9056;

for (const seed of [1, 3, 5]) {
  test(`each plant has noise of its own, so a stand's mean is exact (seed ${seed})`, async (t) => {
    const text = probe(
      'f(1) &(50) ?Light(0) L',
      'homomorphism\nL --> { . f(0.1) -(90) f(0.1) -(90) f(0.1) }',
    );
    const scenario = { seed, plants: [{ text, grid: { columns: 20, rows: 20, spacing: 10 } }] };
    const { plants } = await lastFrame(withModels(t, scenario), { measureLight: true });
    assertNear(t, mean(plants.map((plant) => leavesOf(plant)[0].light)), ON_TILTED_LEAF, 0.005);
    assertNear(t, mean(plants.map((plant) => answersIn(plant.word(), 'Light')[0][0])), ON_TILTED_LEAF, 0.005);
  });
}

test('?Light is a share of the flux under a lamp, with a sky or without', async (t) => {
  for (const [sky, fromSky] of [
    ['none', 0],
    ['uniform', 1],
  ]) {
    const light = { lamps: [{ at: [0, 2, 0], intensity: 9 }], flux: 0.5, sky, rays: 4096 };
    const [[share]] = await ask(t, 'Light', 'f(0.5) ?Light(0)', { light });
    assertNear(t, share, 9 / 1.5 ** 2 / 0.5 + fromSky, 0.01);
  }
});

/** Level sensors just under a roof that hides exactly half of the sky, each with its own rays. */
const underHalfARoof = (t, count, light) =>
  lastFrame(
    withModels(t, {
      plants: [{ text: probe('f(0.99) ' + '?Light(0) '.repeat(count)) }],
      obstacles: [{ shape: 'box', at: [500, 1, 0], size: [1000, 0.01, 2000] }],
      light: { sky: 'uniform', rays: 1, ...light },
    }),
  );

for (const error of [0.1, 0.03]) {
  test(`?Light reaches an error of ${error}`, async (t) => {
    const { plants } = await underHalfARoof(t, 600, { error });
    const answers = answersIn(plants[0].word(), 'Light').map(([share]) => share);
    const actual = Math.sqrt(mean(answers.map((share) => (share - 0.5) ** 2))) / 0.5;
    assertNear(t, actual, error, 0.1 * error);
    assertNear(t, mean(answers), 0.5, 0.1 * error);
  });
}

test("the error of the organs' light is reported truly, and only if one is asked for", async (t) => {
  const text = probe(
    'f(0.5) &(90) ' + '[L] f(0.01) '.repeat(200),
    'homomorphism\nL --> { . f(0.001) -(90) f(0.001) -(90) f(0.001) }',
  );
  const scenario = (error) =>
    withModels(t, {
      plants: [{ text }],
      obstacles: [{ shape: 'box', at: [500, 1, 0], size: [1000, 0.01, 2000] }],
      light: { sky: 'uniform', rays: 1, error },
    });
  const [plant] = (await lastFrame(scenario(0.05), { measureLight: true })).plants;
  const lights = leavesOf(plant).map(({ light }) => light);
  const actual = Math.sqrt(mean(lights.map((light) => (light - 0.5) ** 2))) / 0.5;
  t.true(plant.metrics().light_error <= 0.05);
  assertNear(t, actual, plant.metrics().light_error, 0.01);
  const [plain] = (await lastFrame(scenario(undefined), { measureLight: true })).plants;
  t.false('light_error' in plain.metrics());
});
