import test from 'ava';
import { decode } from 'fast-png';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assertNear, sum } from '../support/assert.js';
import { espalier } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { count, grownOf, valuesOf, wordsOf } from '../support/gallery.js';

const cellsOf = async (number, dt, steps) =>
  valuesOf((await grownOf(`anabaena-${number}`, { steps, set: { dt } })).word(), 'M');

test("L-system 1 has Fibonacci's numbers of cells", async (t) => {
  t.deepEqual(
    (await wordsOf('anabaena-1')).map((word) => count(word, '(')),
    [1, 2, 3, 5, 8, 13, 21],
  );
});

test('in L-systems 2 to 4, which agree, a long cell divides after 4 steps and a short one after 5', async (t) => {
  const [letters, stages, both] = await Promise.all([2, 3, 4].map((number) => wordsOf(`anabaena-${number}`)));
  t.deepEqual(
    both.slice(0, 7).map((word) => count(word, 'M')),
    [1, 2, 2, 2, 2, 3, 4],
  );
  t.deepEqual(
    letters.map((word) => word.replace(/([SLABC])\(/g, (_, letter) => `M(${'SLABC'.indexOf(letter) + 1},`)),
    both,
  );
  t.deepEqual(
    stages.map((word) =>
      word.replace(/(Left|Right)\((\d)/g, (_, side, s) => `M(${s},${side === 'Left' ? -1 : 1}`),
    ),
    both,
  );
});

test('L-system 6 does not depend on the time step, and L-system 5 does', async (t) => {
  const fine = await cellsOf(6, 0.7, 8);
  for (const cells of [await cellsOf(6, 1.4, 4), await cellsOf(6, 5.6, 1), await cellsOf(5, 0.7, 8)])
    assertNear(t, cells.flat(), fine.flat(), 1e-4);
  const coarse = await cellsOf(5, 1.4, 4);
  t.true(coarse.length < fine.length && coarse.some(([age]) => age > 1));
});

test("L-systems 7 and 8 agree, and the filament's length is a^t", async (t) => {
  const lengths = (await cellsOf(8, 0.7, 8)).map(([length]) => length);
  assertNear(
    t,
    (await cellsOf(7, 0.7, 8)).map(([age]) => 2.1673 ** age),
    lengths,
    1e-3,
  );
  assertNear(t, sum(lengths), 2.1673 ** 5.6, 1e-3);
});

test('the walls of L-system 9 give the order of cells that polarity gives in L-system 5', async (t) => {
  // It divides a cell in the step after it comes of age, so the two are compared between divisions.
  assertNear(
    t,
    (await cellsOf(9, 0.1, 45)).flat(),
    (await cellsOf(5, 0.1, 45)).map(([age]) => age),
    1e-4,
  );
});

test('a picture stacks the steps', async (t) => {
  const folder = folderWith(t);
  await espalier(folder, 'run', 'anabaena-1', '--size', '400', '--out', 'a.png', '--out', 'a.svg');
  const { width, height, data } = decode(readFileSync(join(folder, 'a.png')));
  const hasCell = (y) => data.subarray(3 * y * width, 3 * (y + 1) * width).some((value) => value < 90);
  t.is(
    Array.from({ length: height }, (_, y) => Number(hasCell(y)))
      .join('')
      .match(/1+/g).length,
    7,
  );
  t.is(count(readFileSync(join(folder, 'a.svg'), 'utf8'), '<circle'), 2 * (1 + 2 + 3 + 5 + 8 + 13 + 21));
});
