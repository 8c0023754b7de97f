// A run whose outputs read only the last word writes each long word over an earlier one.
import test from 'ava';
import { espalier } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { framed } from '../support/models.js';

async function lastWord(t, axiom, rules, steps) {
  const folder = folderWith(t, { 'm.l': framed(axiom, rules) });
  const { status, stdout, stderr } = await espalier(
    folder,
    'run',
    'm.l',
    '--steps',
    `${steps}`,
    '--out',
    '-',
  );
  t.is(status, 0, stderr);
  return stdout.trim();
}

const COUNT = 2 ** 17;
const DOUBLING = 'A(n,i) : n < 17 --> A(n+1,2*i)A(n+1,2*i+1)';
const row = (module) => Array.from({ length: COUNT }, (_, i) => module(i)).join('');

test('a long word that keeps its length is rewritten whole', async (t) => {
  const word = await lastWord(t, 'A(0,0)', `${DOUBLING}\nA(n,i) --> A(n+1,i+2)`, 22);
  t.true(word === row((i) => `A(22,${i + 10})`));
});

test('contexts in a long word come from the step before', async (t) => {
  const word = await lastWord(t, 'A(0,0)', `${DOUBLING}\nA(m,j) < A(n,i) --> A(n,j)`, 22);
  t.true(word === row((i) => `A(17,${Math.max(0, i - 5)})`));
});

test('so they do when its symbols change in every step', async (t) => {
  const rules = `${DOUBLING}\nA(m,j) < A(n,i) --> B(j)\nA(n,i) --> B(i)\nB(j) < B(i) --> A(17,j)\nB(i) --> A(17,i)`;
  t.true((await lastWord(t, 'A(0,0)', rules, 22)) === row((i) => `B(${Math.max(0, i - 5)})`));
});

test('a word of millions of modules loses nothing to the thread that touches its memory', async (t) => {
  const model = framed('A(0)', 'A(x) --> A(x+1)A(x+2)', 'End: { printf("%.0f", sum(A(x): x)); }');
  const folder = folderWith(t, { 'm.l': model });
  const { stdout } = await espalier(folder, 'run', 'm.l', '--steps', '23', '--threads', '2', '--no-output');
  t.is(Number(stdout), 2 ** 23 * 1.5 * 23);
});
