import test from 'ava';
import { assertNear, sum } from '../support/assert.js';
import {
  apart,
  count,
  framesOf,
  grownOf,
  lengthOf,
  range,
  stepsOf,
  valuesOf,
  wordsOf,
} from '../support/gallery.js';
import { leavesOf, stemsOf } from '../support/scenes.js';

test('the snowflake is closed, and its length grows by 4/3', async (t) => {
  const stems = stemsOf(await grownOf('snowflake'));
  assertNear(t, [sum(stems.map(lengthOf)), ...stems.at(-1).end], [3 * (4 / 3) ** 4, 0, 0, 0], 1e-4);
});

test("the compound leaf's apex makes two internodes and three apices, and internodes double", async (t) => {
  const steps = await stepsOf('compound-leaf');
  t.deepEqual(
    steps.map((plant) => count(plant.word(), 'F(1,1)')),
    range(0, 6).map((n) => 3 ** n),
  );
  t.deepEqual(
    steps.map((plant) => plant.metrics().height),
    range(0, 6).map((n) => 2 ** (n + 1) - 1),
  );
});

test("Borchert and Slade's apices fork with the chance (2k + 1) / k²", async (t) => {
  const runs = await Promise.all(range(1, 60).map((seed) => wordsOf('borchert-slade', { seed, steps: 10 })));
  const apicesAt = (step) => sum(runs.map((words) => count(words[step], 'A')));
  for (const k of range(1, 10)) {
    const [chance, trials] = [Math.min(1, (2 * k + 1) / k ** 2), apicesAt(k - 1)];
    assertNear(
      t,
      apicesAt(k) / trials - 1,
      chance,
      4 * Math.sqrt((chance * (1 - chance)) / trials),
      `k = ${k}`,
    );
  }
});

test('the flower has five sepals and five petals, 72 degrees apart', async (t) => {
  const blades = leavesOf(await grownOf('flower'));
  t.is(blades.length, 10);
  const [sepals, petals] = [0, 1].map((kind) => blades.filter((_, i) => i % 2 === kind));
  for (const whorl of [sepals, petals]) {
    const ratios = whorl.map(
      ({ end }, i) => apart(end, whorl[(i + 2) % 5].end) / apart(end, whorl[(i + 1) % 5].end),
    );
    assertNear(t, ratios, Array(5).fill((1 + Math.sqrt(5)) / 2), 1e-4);
  }
});

test('the bluebell opens, and then its petals are erased', async (t) => {
  const steps = await stepsOf('bluebell');
  const areas = steps.map((plant) => plant.metrics().leaf_area);
  t.true(areas[0] < areas[1] && areas[1] < areas[3] && areas.at(-1) < areas[0]);
  t.deepEqual(
    [0, 3, 7].map((step) => count(steps[step].word(), 'Petal')),
    [5, 5, 0],
  );
});

test('from step 6 the shedding crown keeps its size', async (t) => {
  const sizes = (await wordsOf('shedding-crown', { steps: 14 })).map((word) => count(word, 'B'));
  t.deepEqual(sizes, [0, 2, 4, 6, 8, 10, ...Array(9).fill(10)]);
  const widths = (await stepsOf('shedding-crown', { steps: 14 })).map((plant) => plant.metrics().width);
  assertNear(t, widths.slice(6), Array(9).fill(8 * Math.SQRT1_2), 1e-5);
});

test('an adult palm carries a constant number of fronds, and rises', async (t) => {
  const steps = await stepsOf('palm', { steps: 60 });
  t.deepEqual(
    [10, 40, 60].map((step) => count(steps[step].word(), 'Frond')),
    [10, 34, 34],
  );
  assertNear(t, steps[60].metrics().height - steps[40].metrics().height, 20 * 0.05, 1e-3);
});

for (const seed of [1, 2, 3]) {
  test(`Alpinia's segments last seven steps, and its pieces keep their places (seed ${seed})`, async (t) => {
    const [steps, immortal] = [
      await stepsOf('alpinia', { seed }),
      await stepsOf('alpinia', { seed, set: { LIFE: 99 } }),
    ];
    const places = (plant) => stemsOf(plant).map(({ start, end }) => [start, end].join());
    const dead = new Set(places(immortal[6]));
    t.deepEqual(
      places(steps[13]),
      places(immortal[13]).filter((place) => !dead.has(place)),
    );
    // Each apex of step 6 now heads a plant of its own.
    t.deepEqual(
      [steps[6], immortal[13], steps[13]].map((plant) => plant.metrics().pieces),
      [1, 1, count(steps[6].word(), 'A')],
    );
  });
}

async function branchLengths(name) {
  const stems = stemsOf(await grownOf(name));
  const isTrunk = ({ end }) => Math.abs(end[0]) < 1e-3;
  const lengths = [];
  for (const stem of stems) {
    if (isTrunk(stem)) lengths.push(0);
    else lengths[lengths.length - 1] += lengthOf(stem);
  }
  return lengths;
}

test('the longest branches are at the base, in the middle and at the top of the three forms', async (t) => {
  for (const [name, place] of [
    ['basitonic', 0],
    ['mesotonic', 0.5],
    ['acrotonic', 1],
  ]) {
    const lengths = await branchLengths(name);
    const longest = lengths.flatMap((length, node) => (length > Math.max(...lengths) - 1e-3 ? [node] : []));
    assertNear(
      t,
      longest.map((node) => node / (lengths.length - 1)),
      longest.map(() => place),
      0.2,
      name,
    );
  }
});

test('a branch in deficit is shed, and with a high yield none is', async (t) => {
  const [poor, rich] = [
    await wordsOf('photosynthate'),
    await wordsOf('photosynthate', { set: { YIELD: 1000 } }),
  ];
  const deficits = (word) => valuesOf(word, 'I').filter(([balance]) => balance < 0).length;
  t.true(poor.some((word, step) => deficits(word) > 0 && count(poor[step + 1] ?? '', '%') > 0));
  t.true(rich.every((word) => deficits(word) + count(word, '%') === 0));
  t.true(count(poor.at(-1), 'I') < 0.7 * count(rich.at(-1), 'I'));
});

test("pruning sends Borchert and Honda's flux to the branches that remain", async (t) => {
  const frames = await framesOf('borchert-honda-pruned');
  const mainOf = (plant) => plant.word().slice(plant.word().search(/I\(0,[^)]*,1\)/));
  t.is(frames[15][0].word(), frames[15][1].word());
  const [whole, pruned] = frames.at(-1).map(mainOf);
  t.is(valuesOf(pruned, 'I')[0][2], 7);
  t.true(valuesOf(whole, 'I')[0][2] < 6);
  t.true(count(pruned, 'A') > 1.15 * count(whole, 'A'));
});

test('one insect eats the buds depth first, and all that has lost its buds wilts', async (t) => {
  const words = (await wordsOf('insect', { steps: 90 })).slice(5);
  const states = words.map((word) => valuesOf(word, 'I').map(([, state]) => state));
  const end = states.findIndex((all) => all.every((state) => state === 6));
  t.is(end, 2 * 31 + 15);
  t.true(states.slice(0, end).every((all) => all.filter((state) => state % 2 === 1).length === 1));
  const buds = words.map((word) =>
    Array.from(word.matchAll(/\)(Bud)?(?=\]|$)/g), ([, bud]) => (bud ? 'b' : '-')).join(''),
  );
  t.true(buds.every((tips) => /^-*b*$/.test(tips) && tips.length === 16));
});

test('the square pruning has the events of steps 6 to 10', async (t) => {
  const steps = await stepsOf('pruned-square');
  const events = range(6, 10).map((step) => {
    const word = steps[step].word();
    return [
      steps[step].metrics().height > 5.5,
      count(word, '['),
      ...[...'ATS'].map((letter) => count(word, letter)),
    ];
  });
  t.deepEqual(events, [
    [true, 0, 0, 1, 0], // the apex is out of the box
    [false, 0, 0, 0, 1], // it is gone with its internode, and the signal starts
    [true, 1, 1, 0, 0], // a bud makes a branch, which also crosses the box
    [true, 1, 0, 1, 0], // and is pruned
    [false, 1, 0, 0, 1], // and the signal starts again
  ]);
});

test('the tree in a cube stays within an internode of it, and pruning wakes its buds', async (t) => {
  const [pruned, free] = [await grownOf('pruned-cube'), await grownOf('pruned-cube', { set: { L: 1000 } })];
  const reach = ({ end: [x, y, z] }) => Math.max(Math.abs(x), Math.abs(y - 6), Math.abs(z));
  const within = (plant) => stemsOf(plant).filter((stem) => reach(stem) < 6).length;
  t.true(stemsOf(pruned).every((stem) => reach(stem) < 7));
  t.true(within(pruned) > 2 * within(free));
});
