import test from 'ava';
import { derive, framed } from '../support/models.js';

const counting = (name, times) => `${name} = ${name} + 1; `.repeat(times);
const multiples = (count) => Array.from({ length: count }, (_, k) => `B(${k + 1} * x * STEP)`).join('');
const expected = (count, unit) => Array.from({ length: count }, (_, k) => `B(${(k + 1) * unit})`).join('');

test('a long block may assign to a parameter, or to a global', (t) => {
  const rules = `A(x) : * { ${counting('x', 60)} } --> C(x)\nB(y) : * { sum = y; ${counting('sum', 60)} } --> C(sum)`;
  t.is(derive(framed('A(1) B(2)', rules, 'Start: { sum = 0; }'), 1), 'C(61)C(62)');
});

test('a long successor reads its contexts, in growth and in decomposition', (t) => {
  const text = (rules) => `#define STEP 1\n${framed('L(3) A', rules)}`;
  t.is(derive(text(`L(x) < A --> ${multiples(20)}`), 1), `L(3)${expected(20, 3)}`);
  t.is(derive(text(`A --> D\ndecomposition\nL(x) < D --> ${multiples(20)}`), 1), `L(3)${expected(20, 3)}`);
});

test('models that share their loops keep their own constants', (t) => {
  const wordWith = (step) =>
    derive(`#define STEP ${step}\n${framed('A(1)', `A(x) --> ${multiples(20)} ${'C(STEP)'.repeat(12)}`)}`, 1);
  for (const step of [2, 5, 2]) t.is(wordWith(step), expected(20, step) + `C(${step})`.repeat(12));
});
