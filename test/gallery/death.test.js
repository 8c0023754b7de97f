import test from 'ava';
import { assertNear, sum } from '../support/assert.js';
import { count, framesOf, grownOf, range, valuesOf, wordsOf } from '../support/gallery.js';
import { lastFrame, stemsOf } from '../support/scenes.js';

for (const name of ['death-deterministic', 'death-parametric']) {
  test(`${name} grows as the plain weed does, dies at its age, and changes no more`, async (t) => {
    const words = await wordsOf(name, { steps: 6 });
    t.deepEqual(
      words.map((word) => [count(word, 'F'), count(word, 'M')]),
      [
        [1, 0],
        [5, 0],
        [25, 0],
        [125, 0],
        [0, 125],
        [0, 125],
        [0, 125],
      ],
    );
  });
}

test('a tenth of the segments die in a step, with living ones above them', async (t) => {
  const runs = await Promise.all(range(1, 20).map((seed) => wordsOf('death-stochastic', { seed })));
  const trials = sum(runs.map((words) => count(words[3], 'F')));
  assertNear(
    t,
    sum(runs.map((words) => count(words[4], 'M') - count(words[3], 'M'))) / trials,
    0.1,
    4 * Math.sqrt(0.09 / trials),
  );
  t.true(runs.some((words) => /M\[[+-]F/.test(words[4])));
});

test('by context, death moves up one segment a step', async (t) => {
  t.deepEqual(await wordsOf('death-context'), ['MFFFF', 'MMFFF', 'MMMFF', 'MMMMF', 'MMMMM']);
});

for (const seed of [1, 2, 3]) {
  test(`in the life cycle death starts at the base and spreads only upward (seed ${seed})`, async (t) => {
    const steps = (await framesOf('life-cycle', { seed, steps: 50 })).map(([plant]) => plant);
    const deadIn = (plant) => Array.from(plant.word().matchAll(/[NM]/g), ([letter]) => letter === 'M');
    t.is(
      steps.findIndex((plant) => deadIn(plant).includes(true)),
      12,
    );
    for (const plant of steps.slice(1)) {
      const isDead = deadIn(plant);
      t.true(stemsOf(plant).every(({ parent }, node) => !isDead[node] || parent < 0 || isDead[parent]));
    }
    t.true(
      deadIn(steps[50]).every(Boolean) &&
        valuesOf(steps[50].word(), 'M').every(([vitality]) => vitality === 0),
    );
    t.notRegex((await grownOf('life-cycle', { seed, steps: 50, set: { REMAINS: 0 } })).word(), /[NM]/);
  });
}

test('a herb dies when its water is gone, but not under rain', async (t) => {
  const aliveWith = async (rain) =>
    (
      await lastFrame({ plants: [{ model: 'mortal' }], soil: { diffusion: 0, rain, size: [1, 0.1, 1] } })
    ).plants[0].metrics().alive;
  t.deepEqual([await aliveWith(0), await aliveWith(5)], [0, 1]);
  t.deepEqual(
    (await framesOf('death-by-drought')).at(-1).map((plant) => plant.metrics().alive),
    [0, 0, 1],
  );
});

test('a herb dies under a roof, and its neighbour in the sun lives', async (t) => {
  const frames = await framesOf('death-by-shade');
  t.deepEqual(
    [12, 36].map((step) => frames[step].map((plant) => plant.metrics().alive)),
    [
      [1, 1],
      [1, 0],
    ],
  );
});
