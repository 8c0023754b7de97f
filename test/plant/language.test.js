// What the language has beyond cpfg's, and what cpfg's manual or the papers allow but the program does not.
import test from 'ava';
import { assertNear } from '../support/assert.js';
import { compile, derive, framed, grow } from '../support/models.js';

for (const [name, [text, word]] of Object.entries({
  'the plain arrow': ['axiom: F\nF -> F[+F]', 'F[+F]'],
  'the typeset arrow, labels and ω': ['n=1, δ=25.7°\nω : AB\np1 : A → AB\np2: B → ε', 'AB'],
  'an equals sign': ['axiom = X\nangle = 25\nX = F[+X]\nF=FF', 'F[+X]'],
  'an equals sign after a condition': ['axiom: A(2)\nA(x) : x >= 2 = B(x)', 'B(2)'],
  "an encyclopaedia's layout": [
    'variables : A B\nconstants : none\nstart : A\nrules : (A → AB), (B → A)',
    'AB',
  ],
  'rules in a list': ['axiom: AB\nrules: A -> AB, B -> A', 'ABA'],
  'rolls that look like a comment': [
    "axiom: A // the start\nA → [&F]/////'[&F] // F\n# a remark",
    "[&F]/////'[&F]//F",
  ],
  'a last roll that looks like a continuation': ['axiom: AB\nA -> F\\\nB -> G', 'F\\G'],
  'a successor on the next line': ['axiom: A\nA -->\nBC\nB --> D', 'BC'],
  'an indented file': ['  axiom: AB\n  A --> C\n    D\n  B --> E', 'CDE'],
  'pasted spaces, dashes and carets': ['axiom:\u00A0A(−2)\nA(x)\u00A0:\u00A0x ≤ –1 —> B(x∧2)−F', 'B(4)-F'],
  'keywords in any case': [
    'LSYSTEM: 1\nDerivation Length: 1\nAXIOM: A\nA --> B\nDECOMPOSITION:\nB --> C\nEndLsystem',
    'C',
  ],
  'comments anywhere': [
    '/* a */ Lsystem: 1 // b\nAxiom: /* c */ A(1 /* d */)\nA(x) /* e */ --> // f\n\tB(x)\nendlsystem',
    'B(1)',
  ],
  "the manual's arrays and numbers": [
    framed('A', 'A --> B(T[1,2],1e-2,min(3,2),max(1,5,4))', 'define: {array T[2,3]={1,2,3,4,5,6};}'),
    'B(6,0.01,2,5)',
  ],
  'names that JavaScript has uses for': [
    `#define toString 2\n${framed('A(1)', 'A(constructor) : {__proto__ = constructor + toString; state = this[0];} * --> B(__proto__,state)', 'define: {array this[1]={7};}')}`,
    'B(3,7)',
  ],
  conditionals: [
    '#if defined(A) || 0\naxiom: X\n#elif 2 > 1\n#ifndef B\naxiom: Y\n#endif\n#else\naxiom: Z\n#endif',
    'Y',
  ],
  'a macro that names itself': ['#define A A B\n#define TWICE(x) x x\naxiom: TWICE(TWICE(A))', 'ABABABAB'],
})) {
  test(name, (t) => t.is(derive(text, 1), word));
}

test('a textbook file honours weights without a seed', (t) => {
  const word = derive(`axiom: ${'F'.repeat(4000)}\nF (0.25) → A\nF (0.75) → B`, 1);
  assertNear(t, word.replaceAll('B', '').length / 4000, 0.25, 0.03);
});

test('letters can be declared to draw', (t) => {
  const { organs } = grow('draw: A B\nangle: 90\naxiom: A-BC', 0).plant.snapshot().drawing();
  assertNear(t, organs.end, [0, 1, 0, 1, 1, 0], 1e-6);
});

test('precision: 64 keeps what 32 bits lose', (t) => {
  const model = (precision) => framed('A(16777216)', 'A(x) --> A(x+1)', precision);
  t.is(derive(model('precision: 64'), 3), 'A(16777219)');
  t.is(grow(model(''), 3).plant.snapshot().word.parameters[0], 16777216);
});

test('a module may have hundreds of parameters, and a sum thousands of terms', (t) => {
  const names = Array.from({ length: 300 }, (_, i) => `x${i}`);
  t.is(
    derive(framed(`A(${[...names.keys()]})`, `A(${names}) --> B(${Array(20).fill(names).flat().join('+')})`)),
    'B(897000)',
  );
});

test('--set wins over a #define, also in an included file', (t) => {
  const options = { overrides: new Map([['N', '-4']]), files: { 'n.h': '#define N 1\n#define M (2-N)' } };
  t.is(derive('#include "n.h"\naxiom: A(N,M)', 0, options), 'A(-4,6)');
});

test("a function's name stands for its number", (t) => {
  const flat = (name, y) =>
    `fver 1 1\nname: ${name}\nsamples: 5\npoints: 4\n0 ${y}\n0.3 ${y}\n0.7 ${y}\n1 ${y}\n`;
  const options = {
    view: 'function set: f.fset',
    files: { 'f.fset': `funcgalleryver 1 1\nitems: 2\n${flat('one', 1)}${flat('girth', 7)}` },
  };
  t.is(derive('axiom: A(func(GIRTH,0.5),func(one,0.5))', 0, options), 'A(7,1)');
});

test('stop ends the derivation', (t) => {
  t.is(
    derive(
      framed('A', 'A --> BA', 'Start: {n=0;}\nEndEach: {n=n+1; if (n==2) {stop(0);} else {stop(1);}}'),
      9,
    ),
    'BBA',
  );
});

test('text from a model never becomes code', (t) => {
  const { printed } = grow(framed('A', "A --> `$'", 'End: {printf("\\"); throw 1; ${1} */ `");}'));
  t.is(printed, '"); throw 1; ${1} */ `');
});

test('a branch nested 100,000 deep is matched, cut and drawn', (t) => {
  const deep = 100_000;
  const { plant } = grow(
    framed(`${'[F'.repeat(deep)}X${']'.repeat(deep)}?P(0,0)`, 'F > X --> G\nF < X --> %'),
    2,
  );
  t.is(plant.snapshot().word.length, 3 * deep + 2);
  t.is(plant.snapshot().drawing().organs.end.at(-2), deep);
  t.is(
    derive(framed('A', `A --> B(${deep})\ndecomposition\nmaximum depth: ${deep}\nB(n) --> [B(n-1)]`)).length,
    2 * deep + 4,
  );
});

const doubling = Array.from({ length: 40 }, (_, i) => `#define M${i + 1} M${i} M${i}`).join('\n');

for (const [name, [run, message]] of Object.entries({
  'word length': [
    () => derive('axiom: F\nF -> FFFF', 99, { maxModules: 5000 }),
    /limit of 5,000 modules, at step 7[^]*--max-modules/,
  ],
  'word length in a decomposition': [
    () => derive(framed('A', 'decomposition\nmaximum depth: 99\nA --> AA'), 1, { maxModules: 5000 }),
    /limit of 5,000 modules/,
  ],
  'loop iterations': [
    () => derive(framed('A', '', 'Start: {while (1) {x = 1;}}')),
    /m\.l:2:9: .*limit of 100,000,000 iterations/,
  ],
  'macro expansion': [
    () => compile(`#define M0 F\n${doubling}\naxiom: M40`),
    /m\.l:42:8: .*limit of 2,000,000 tokens/,
  ],
  nesting: [() => compile(`axiom: A(${'('.repeat(5000)}1${')'.repeat(5000)})`), /limit of 200 levels/],
  'include depth': [
    () => compile('#include "a.h"', { files: { 'a.h': '#include "a.h"' } }),
    /a\.h:1:10: .*limit of 50/,
  ],
  'array size': [
    () => compile(framed('A', '', 'define: {array T[100000][100000];}')),
    /limit of 10,000,000 entries/,
  ],
})) {
  test(`the limit on ${name} is named`, (t) => void t.throws(run, { message }));
}
