import test from 'ava';
import { assertNear } from '../support/assert.js';
import { answersIn, ask, lastFrame, leavesOf, probe, withModels } from '../support/scenes.js';

/** A level square leaf, centred on a point, with a query before it. */
const leaf = (x, y, size) =>
  `[@M(${x - size / 2},${y},${size / 2})&(90)?Light(0){f(${size})-(90)f(${size})-(90)f(${size})-(90)f(${size})}]`;

for (const [name, light] of Object.entries({
  'an overcast sky': {},
  'a uniform sky': { sky: 'uniform' },
  'a low sun': { sun: { zenith: 70, azimuth: 90 } },
  'a sun and a sky': { sun: { zenith: 40 }, sky: 'overcast' },
})) {
  test(`open, level ground and a level leaf read 1 under ${name}`, async (t) => {
    assertNear(t, (await ask(t, 'Light', '?Light(0)', { light })).flat(), [1], 1e-5);
    assertNear(t, (await ask(t, 'Light', leaf(0, 1, 1), { light })).flat(), [1], 1e-5);
  });
}

test('a leaf under another gets less light than one beside it', async (t) => {
  const [[above], [under], [beside]] = await ask(
    t,
    'Light',
    leaf(0, 1.2, 1) + leaf(0, 1, 0.2) + leaf(5, 1, 0.2),
  );
  assertNear(t, [above, beside], [1, 1], 0.02);
  t.true(under < 0.25);
});

test('a point under a square roof gets what the view factor leaves of a uniform sky', async (t) => {
  const roof = { shape: 'box', at: [0, 1, 0], size: [2, 1e-4, 2] };
  const [[light]] = await ask(t, 'Light', '?Light(0)', {
    obstacles: [roof],
    light: { sky: 'uniform', rays: 8192 },
  });
  assertNear(t, light, 1 - (4 / Math.PI) * Math.SQRT1_2 * Math.atan(Math.SQRT1_2), 0.003);
});

test('the sun shines from its azimuth: east is +x and north is -z', async (t) => {
  const toward = async (azimuth) =>
    (await ask(t, 'Light', '?Light(0,0,0,0)', { light: { sun: { zenith: 30, azimuth } } }))[0].slice(1);
  assertNear(t, await toward(90), [0.5, Math.sqrt(0.75), 0], 1e-5);
  assertNear(t, await toward(0), [0, Math.sqrt(0.75), -0.5], 1e-5);
});

test('beside a wall there is half the light, and it comes from the open side', async (t) => {
  const wall = { shape: 'box', at: [0.51, 0, 0], size: [1, 1000, 1000] };
  const [[light, dx, , dz]] = await ask(t, 'Light', '?Light(0,0,0,0)', {
    obstacles: [wall],
    light: { rays: 2048 },
  });
  assertNear(t, [light, dz], [0.5, 0], 0.02);
  t.true(dx < -0.5);
});

test('a query is not shaded by the stem that it sits in', async (t) => {
  assertNear(t, (await ask(t, 'Light', '!(0.1)F(1)?Light(0)/(10)F(1)?Light(0)')).flat(), [1, 1], 1e-5);
});

test("one plant's leaf shades another plant, whichever is listed first", async (t) => {
  const [roof, seedling] = [
    { text: probe(leaf(0, 0.3, 1)), at: [3, 0, 0] },
    { text: probe('?Light(0)'), at: [3.2, 0, 0] },
  ];
  const first = await lastFrame(withModels(t, { plants: [seedling, roof] }));
  const second = await lastFrame(withModels(t, { plants: [roof, seedling] }));
  t.is(first.plants[0].word(), second.plants[1].word());
  t.true(answersIn(first.plants[0].word(), 'Light')[0][0] < 0.5);
});

test('measuring the light of the last step leaves its word unanswered', async (t) => {
  const scenario = withModels(t, { steps: 0, plants: [{ text: probe(leaf(0, 1, 1)) }] });
  const { plants } = await lastFrame(scenario, { measureLight: true });
  t.deepEqual(answersIn(plants[0].word(), 'Light'), [[0]]);
  assertNear(t, leavesOf(plants[0])[0].light, 1, 1e-5);
});
