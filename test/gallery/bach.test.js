import test from 'ava';
import { assertNear, sum } from '../support/assert.js';
import { apart, count, grownOf, range, wordsOf } from '../support/gallery.js';
import { stemsOf } from '../support/scenes.js';

test('the algae give the printed words', async (t) => {
  t.deepEqual(await wordsOf('algae', { steps: 4 }), ['A', 'AB', 'ABA', 'ABAAB', 'ABAABABA']);
});

test("the weed's three productions are equally likely", async (t) => {
  const words = (
    await Promise.all(range(1, 450).map((seed) => wordsOf('stochastic-weed', { seed, steps: 1 })))
  ).map((run) => run[1]);
  const shares = ['F[+F]F[-F]F', 'F[+F]F', 'F[-F]F'].map(
    (successor) => words.filter((word) => word === successor).length / 450,
  );
  assertNear(t, shares, [1 / 3, 1 / 3, 1 / 3], 4 * Math.sqrt(2 / 9 / 450));
});

/** The distance between the ends of unit strokes, each followed by one of these turns. */
function span(degrees) {
  const headings = [0, ...degrees].map((_, i) => (sum(degrees.slice(0, i)) * Math.PI) / 180);
  return Math.hypot(sum(headings.map(Math.cos)), sum(headings.map(Math.sin)));
}

for (const [name, first, turns] of [
  ['blossom-curve', 'F+F-F-F+F+F', [72, -72, -72, 72, 72]],
  ['uneven-koch', 'F+(75)F-(135)F-(135)F+(75)F', [75, -135, -135, 75]],
  ['hexagon-curve', 'B-A-A', [-60, -60]],
  ['bent-peano', 'XFYFX+F+YFXFY-F-XFYFX', [0, 72, 72, 0, -72, -72, 0]],
]) {
  test(`${name} starts with the printed successor, at the printed angle`, async (t) => {
    const plant = await grownOf(name, { steps: 1 });
    t.is(plant.word(), first);
    assertNear(t, apart([0, 0, 0], stemsOf(plant).at(-1).end), span(turns), 1e-5);
  });
}

for (const [name, strokes] of [
  ['sierpinski-median', 4 * 2 ** 6],
  ['rings', 4 * 7 ** 4],
  ['triangle-curve', 3 * 5 ** 5],
]) {
  test(`${name} is closed`, async (t) => {
    const stems = stemsOf(await grownOf(name));
    assertNear(t, [stems.length, ...stems.at(-1).end], [strokes, 0, 0, 0], 1e-3);
  });
}

test("the butterfly's three strokes are each a Lévy curve of 35 degrees", async (t) => {
  const stems = stemsOf(await grownOf('butterfly-curve'));
  assertNear(
    t,
    [stems.length, apart([0, 0, 0], stems[1023].end)],
    [3 * 1024, (2 * Math.cos((35 * Math.PI) / 180)) ** 10],
    1e-2,
  );
});

test('one bush has most of its branches on one side, and the other is balanced', async (t) => {
  const shareOnRight = async (name) => {
    const plant = await grownOf(name, { steps: 4 });
    t.true(count(plant.word(), ';(2)') > 0 && count(plant.word(), ';(3)') > 0);
    const sides = stemsOf(plant).map(({ end: [x] }) => (Math.abs(x) < 1e-3 ? 0.5 : Number(x > 0)));
    return sum(sides) / sides.length;
  };
  t.true(Math.abs((await shareOnRight('leaning-bush')) - 0.5) > 0.25);
  assertNear(t, await shareOnRight('balanced-bush'), 0.5, 0.01);
});
