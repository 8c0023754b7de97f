import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { parse } from 'csv-parse/sync';
import { frames } from '#built/app/library.js';
import { espalier } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { grow } from '../support/models.js';

const organsAt = (text, steps) => grow(text, steps, { numberedFrom: 0 }).plant.organs();

/** For each organ after so many steps, the row that it had a step before, or -1. */
function earlierRows(text, steps) {
  const before = organsAt(text, steps - 1).serial;
  return Array.from(organsAt(text, steps).serial, (serial) => before.indexOf(serial));
}

test("the first module with the predecessor's letter inherits, whatever its parameters", (t) => {
  t.deepEqual(earlierRows('axiom: F\nF --> G [+F(2)] F', 1), [-1, 0, -1]);
  t.deepEqual([...organsAt('axiom: F\nF --> F F', 2).born], [0, 2, 1, 2]);
});

test('a decomposition passes on only the number of the module that it decomposes', (t) => {
  t.deepEqual(earlierRows('axiom: F\nF --> B F\ndecomposition\nB --> [+F(2)]', 1), [-1, 0]);
});

test('a successor with loops and conditions inherits too', (t) => {
  t.deepEqual(earlierRows('axiom: F(1)\nF(x) --> for(3)(G) if(x > 0)(F(x)) F(x)', 1), [-1, -1, -1, 0, -1]);
});

test('organs keep their numbers when a branch before them is shed', (t) => {
  t.deepEqual(earlierRows('axiom: F[+XFF][-F]FA\nX --> %\nA --> F', 2), [0, 3, 4, 5]);
});

test("a homomorphism's organs are known by their module and their place among their kind", (t) => {
  const text = `axiom: I(0) I(5)\nI(t) --> I(t + 1)\nhomomorphism\nI(t) : t < 1 --> [~l] F F\nI(t) --> F F @O(1)`;
  t.deepEqual(earlierRows(text, 1), [1, 2, -1, 3, 4, 5]);
  t.is(new Set(organsAt(text, 1).serial).size, 6);
});

test('a plant that needs no identity has no numbers', (t) => {
  const { plant } = grow('axiom: F\nF --> FF', 3);
  t.deepEqual([plant.snapshot().word.serials, plant.organs().serial], [undefined, undefined]);
});

const CLIPPED = {
  'plain.l': 'axiom: !(0.01) A\nA --> F(0.3) [+(90) F(0.5) ~l(0.1)] [~l(0.1)] A',
  'drawn.l': 'axiom: !(0.01) A\nA --> I A\nhomomorphism\nI --> F(0.3) [+(90) F(0.5) ~l(0.1)] [~l(0.1)]',
  's.yaml': `steps: 6
plants: [{ model: plain.l }, { model: drawn.l, start: 2 }]
pruning: [{ shape: cylinder, radius: 0.2, height: 9, from: 4 }]`,
};

test('the shears leave every number as it was, and born counts the steps of the run', async (t) => {
  const seen = [];
  for await (const { plants } of frames(join(folderWith(t, CLIPPED), 's.yaml')))
    seen.push(plants.map((plant) => plant.organs()));
  for (const plant of [0, 1]) {
    const [before, after] = [seen[3][plant], seen[4][plant]];
    const kept = [...before.serial].filter((_, organ) => organ % 4 !== 2);
    t.deepEqual([...after.serial].slice(0, kept.length), kept);
  }
  t.deepEqual([...seen[4][1].born], [3, 3, 3, 4, 4, 4]);
});

test('the organ table ends with serial and born, and a resumed run gives the same', async (t) => {
  const folder = folderWith(t, CLIPPED);
  await espalier(folder, 'run', 's.yaml', '--steps', '5', '--checkpoint', 'c', '--no-output');
  await espalier(folder, 'resume', 'c', '--steps', '6', '--organs', 'resumed.csv');
  await espalier(folder, 'run', 's.yaml', '--organs', 'whole.csv');
  const [resumed, whole] = ['resumed.csv', 'whole.csv'].map((name) =>
    readFileSync(join(folder, name), 'utf8'),
  );
  t.is(resumed, whole);
  t.regex(whole, /^plant,.*,light,serial,born\n/);
  const born = parse(whole, { columns: true }).map((row) => Number(row.born));
  t.deepEqual(
    born,
    [1, 2, 3, 4, 5, 6, 3, 4, 5, 6].flatMap((step) => [step, step, step]),
  );
});
