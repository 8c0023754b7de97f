import test from 'ava';
import { compile, derive, drawn, framed, grow } from '../support/models.js';

test('an axiom and a successor repeat, with or without a counter', (t) => {
  t.is(
    derive(framed('for (2) (A(2)) for (0) (X)', 'A(n) --> for (i = 0, n) (for (j = 1, i) (B(i, j)) C)')),
    'CB(1,1)CB(2,1)B(2,2)C'.repeat(2),
  );
});

test('a successor chooses', (t) => {
  t.is(
    derive(framed('A(1)A(2)A(3)', 'A(n) --> if (n == 1) (X) else if (n == 2) (Y) else (Z) if (n > 2) (!)')),
    'XYZ!',
  );
});

test('decomposition and homomorphism repeat too, and apply to what a repetition made', (t) => {
  const rules =
    'A --> for (i = 1, 3) (B(i)) E\ndecomposition\nmaximum depth: 9\nB(n) : n > 0 --> for (n) (B(n - 1)) C';
  t.is(derive(framed('A', rules)).replaceAll('B(0)', 'b'), `bCbCbCC${'bCbCC'.repeat(3)}CE`);
  const { plant } = grow(
    framed('A', 'homomorphism\nmaximum depth: 2\nA --> for (300) (B)\nB --> for (300) (F)'),
  );
  t.is(plant.snapshot().drawing().origin.length, 90_000);
});

test('the letters of for, if and else are still modules where cpfg would read them so', (t) => {
  t.is(derive(framed('for(1)if(2)else(3)', 'r(x) --> R(x)\ne(x) --> E(x)')), 'foR(1)if(2)elsE(3)');
  t.is(derive(framed('table', 'table : 1\n\t--> X')), 'X');
  t.is(drawn('if(2)F').organs.start[1], 2);
});

test('tables take turns, and productions before them always apply', (t) => {
  const rules = 'B --> C\ntable: step % 3 != 0\nA --> FA\ntable: step % 3 == 0\nA --> BA';
  t.is(derive(framed('A', rules, 'StartEach: { step = step + 1; }'), 6), 'FFCFFBA');
});

test('a table does not change within a step', (t) => {
  t.is(
    derive(
      framed('AA', 'table: !done\nA : * { done = 1; } --> B\ntable: done\nA --> C', 'Start: { done = 0; }'),
    ),
    'BB',
  );
});

test('a runaway repetition ends at a limit, and a mistake in one is located', (t) => {
  t.throws(() => derive(framed('A', 'A --> for (1e15) (F)'), 1, { maxModules: 1000 }), {
    message: /limit of 1,000 modules/,
  });
  t.throws(() => compile(framed('A', 'A --> for (i = 1, 2) (F) F(i)')), {
    message: /m\.l:5:28.*unknown name "i"/,
  });
  t.throws(() => compile(framed('A', 'A --> if (1) (F')), { message: /m\.l:5.*expected "\)"/ });
});
