// Derivations that the papers work through. Sections are those of The Artificial Life of Plants.
import test from 'ava';
import { assertNear } from '../support/assert.js';
import { assertSameWord, derive, framed } from '../support/models.js';

test("Lindenmayer's algae give the printed words, of Fibonacci lengths", (t) => {
  const algae = framed('A', 'A --> AB\nB --> A');
  t.deepEqual(
    [0, 1, 2, 3, 4].map((steps) => derive(algae, steps)),
    ['A', 'AB', 'ABA', 'ABAAB', 'ABAABABA'],
  );
  t.is(derive(algae, 20).length, 17711);
});

test('section 4: a production with a condition', (t) => {
  t.is(derive(framed('A(9)', 'A(t) : t > 5 --> B(t+1)CD(t^0.5,t-2)')), 'B(10)CD(3,7)');
});

test('section 4: the parametric L-system of equation 2', (t) => {
  const rules = [
    'A(x,y) : y <= 3 --> A(x*2,x+y)',
    'A(x,y) : y > 3 --> B(x)A(x/y,0)',
    'B(x) : x < 1 --> C',
    'B(x) : x >= 1 --> B(x-1)',
  ];
  t.deepEqual(
    [1, 2, 3, 4].map((steps) => derive(framed('B(2)A(4,4)', rules.join('\n')), steps)),
    ['B(1)B(4)A(1,0)', 'B(0)B(3)A(2,1)', 'CB(2)A(4,3)', 'CB(1)A(8,7)'],
  );
});

test('section 4: context on both sides', (t) => {
  const rule = 'A(x) < B(y) > C(z) : x+y+z > 10 --> E((x+y)/2)F((y+z)/2)';
  t.is(derive(framed('A(4)B(5)C(6)', rule)), 'A(4)E(4.5)F(5.5)C(6)');
});

test('section 4: matching productions are chosen in proportion to their weights', (t) => {
  const count = 20000;
  const rules = 'A(x) --> P : 2\nA(x) --> Q : 3\nA(x) : x > 3 --> R : x';
  const share = (word, letter) => (word.split(letter).length - 1) / count;
  const [small, large] = [1, 5].map((x) => derive(framed(`A(${x})`.repeat(count), rules, 'seed: 1')));
  const fourErrors = 4 * Math.sqrt(0.25 / count);
  assertNear(
    t,
    [...'PQR'].map((letter) => share(small, letter)),
    [0.4, 0.6, 0],
    fourErrors,
  );
  assertNear(
    t,
    [...'PQR'].map((letter) => share(large, letter)),
    [0.2, 0.3, 0.5],
    fourErrors,
  );
});

test('section 7: the cut symbol', (t) => {
  t.is(derive(framed('a[b%[cd]e[%f]]g[h[%i]j]k')), 'a[b]g[h[]j]k');
});

test('section 9: position queries', (t) => {
  const model = framed('A', 'A --> F(1)?P(0,0)-A\nF(k) --> F(k+1)', 'angle increment: 90');
  assertSameWord(t, derive(model, 2), 'F(2)?P(0,2)-F(1)?P(1,2)-A');
  assertSameWord(t, derive(model, 3), 'F(3)?P(0,3)-F(2)?P(2,3)-F(1)?P(2,2)-A');
});

test("Anabaena's long cells divide after 4 steps and its short ones after 5", (t) => {
  const rules =
    'M(t,p) : t < 5 --> M(t+1,p)\nM(t,p) : p == -1 --> M(1,-1)M(2,1)\nM(t,p) : p == 1 --> M(2,-1)M(1,1)';
  const cells = (steps) => derive(framed('M(5,1)', rules), steps).split('M').length - 1;
  t.deepEqual([1, 4, 5, 6].map(cells), [2, 2, 3, 4]);
});
