import test from 'ava';
import { Derivation } from '#built/plant/rewrite/derivation.js';
import { walkQuickly } from '#built/plant/turtle/quick/quick-walk.js';
import { Turtle } from '#built/plant/turtle/turtle.js';
import { Numbering } from '#built/plant/word/numbering.js';
import { organBounds } from '#built/protocol/geometry/organs.js';
import { DEFAULT_TISSUE } from '#built/protocol/geometry/tissue.js';
import { compile, drawn, framed, grow } from '../support/models.js';
import { seeded } from '../support/random.js';

const TURNS =
  '+(*) - &(*) ^ /(*) \\(*) | +(90) &(-180) /(0) @v @M(*,*,*) @M(*) @R(*,*,*) @R(0,-1,0) @R(0,0,0) @Toward(*,*,*,*) @Face(0,1,0)';
const ORGANS = 'F(*) F G(*) f(*) g(*) F(0) ~l ~l(*) ~k(*,*) ~n(*,*,*) @O @O(*)';
const PENS = '!(*) #(*) ! # ;(*) ,(*) ; , @!(*) @! @Density(1000) @Density(700) @Twig';
const QUERIES =
  '?P(0,0,0) ?H(0,0) ?L(0,0,0) ?U(0,0,0,0) ?E(*) ?E(*,*) ?Light(*) ?Light(0,0,0,0) ?Absorbed(0) ?Hinge(*)';
const PIECES = [TURNS, ORGANS, PENS, QUERIES].join(' ').split(' ');
const DECLARATIONS = 'query Light, Absorbed, Hinge\nsurface: k kite\nsurface: n needles';

const VIEWS = [
  '',
  'line style: cylinder\ntapered lines: on\ninitial line width: 0.2\nline width increment: 0.1\nangle increment: 25.7',
  'line style: pixel\ninitial color: 3 7\ncolor increment: 2\ninitial scale: 0.3\ninterpretation past %: off',
  'line style: cylinder\ntapered lines: off\ncontour sides: 5\ninterpretation past %: off',
];

function wordOf(random, length, more = []) {
  const pieces = [...PIECES, ...more];
  const number = () => (random() < 0.2 ? -1 : 1) * (0.01 + 80 * random() ** 2);
  return Array.from({ length }, () =>
    pieces[Math.floor(pieces.length * random())].replaceAll('*', () => number().toFixed(3)),
  ).join(' ');
}

/** What a turtle leaves of the model's axiom, with the word's parameters afterwards. */
function walkedBy(walk, model, work) {
  const host = { print() {}, warn() {} };
  const derivation = new Derivation(
    model.program,
    host,
    0,
    undefined,
    work.isNumbered ? new Numbering({}) : undefined,
  );
  const walked = walk(derivation.image(derivation.word, derivation.state), model.view, work);
  if (!walked) return undefined;
  const { drawing, queries, answered } = walked;
  // As text, which tells the order of the columns too, and is compared much faster.
  return JSON.stringify(
    [drawing, drawing && organBounds(drawing.organs), queries, answered, derivation.word.parameters],
    (_, value) =>
      ArrayBuffer.isView(value)
        ? Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('hex')
        : value,
  );
}

const wholly = (image, view, work) => new Turtle(image, view, work).walk().finish();

const WORKS = [
  { answers: true, draws: false },
  { answers: false, draws: true, isNumbered: true },
  { answers: true, draws: true },
  { answers: true, draws: true, isNumbered: true, tissue: DEFAULT_TISSUE },
];

for (const [seed, view] of VIEWS.entries())
  test(`the quick turtle gives the bits of the whole one, with view ${seed} and that seed`, (t) => {
    const random = seeded(seed);
    let bodies = 0;
    for (let round = 0; round < 24; round++) {
      const branches = ['[', '[', '[', ']', ']', ']', 'A', 'B', 'C'];
      const axiom = `!(0.5) ${wordOf(random, 300, branches)} [ F % F ~l [ ?P(0,0,0) ] @O ] ${wordOf(random, 30)}`;
      const images = ['A', 'B'].map(
        (letter) => `${letter} --> F [ ${wordOf(random, 8)} ] ${wordOf(random, 4)}`,
      );
      const rules = round % 3 === 0 ? '' : `homomorphism\n${images.join('\n')}`;
      const model = compile(framed(axiom, rules, `${DECLARATIONS}\nprecision: ${round % 2 ? 32 : 64}`), {
        view,
      });
      Object.assign(model.view, {
        turn: round % 4 === 0 ? 33 : undefined,
        pixel: round % 8 > 0 ? 0.01 : undefined,
      });
      for (const work of WORKS) {
        const quick = walkedBy(walkQuickly, model, work);
        // It leaves a body whose stems may have no width.
        if (work.tissue && !quick) continue;
        bodies += Number(!!work.tissue);
        t.true(quick === walkedBy(wholly, model, work), `round ${round}, ${JSON.stringify(work)}`);
      }
    }
    t.true(bodies > 0);
  });

test('it leaves the word as it is if it does not know a command', (t) => {
  for (const command of [
    '{ f . + f . + f . }',
    '@D(2)',
    '@Gs F @Ge',
    '@R(0,1,0,1,0,0)',
    '_(0.1)',
    '@Optics("a")',
    '@o',
    '@Tx(1)',
  ]) {
    const model = compile(framed(`F ?P(7,7,7) ${command} F`));
    const { word } = new Derivation(model.program, { print() {}, warn() {} }, 0);
    t.is(walkQuickly({ word, source: word }, model.view, { answers: true, draws: true }), undefined, command);
    t.deepEqual([...word.parameters.subarray(0, 3)], [7, 7, 7]);
  }
});

test('it leaves a cut that ends inside an image, whose hidden organs have serial numbers', (t) => {
  const model = compile(framed('[ F % A', 'homomorphism\nA --> F ] F'), {
    view: 'interpretation past %: off',
  });
  t.is(walkedBy(walkQuickly, model, WORKS[1]), undefined);
});

test('a drawing too large for its memory is whole, and so is the next', (t) => {
  const leaves = 2 ** 18;
  const { plant } = grow(framed('A', 'A --> A A\nhomomorphism\nA --> f ~n', 'surface: n spray'), 18);
  const { organs } = plant.snapshot().drawing();
  t.is(organs.triangles.length, 3 * 20 * leaves);
  t.is(organs.start.at(-2), leaves);
  t.is(drawn('F'.repeat(3000)).organs.end.at(-2), 3000);
});

test('faults are reported in long words as in short ones', (t) => {
  const stems = 'F'.repeat(3000);
  const organsOf = (axiom) =>
    compile(framed(axiom))
      .sow({ host: { print() {}, warn() {} }, numberedFrom: 0, tissue: DEFAULT_TISSUE })
      .organs();
  t.throws(() => organsOf(`!(0.1) ${stems} !(0) F`), { message: /a stem has tissue but no width/ });
  t.throws(() => organsOf(stems), { message: /a stem has tissue but no width/ });
  t.throws(() => organsOf(`!(0.1) ${stems} @Density(-1) F`), {
    message: /the parameter of @Density must be/,
  });
  t.throws(() => drawn(`${stems} F(3e38) F(3e38)`), { message: /infinitely far/ });
  t.throws(() => drawn(`@!(64) ${'@O(1)'.repeat(13_000)}`), {
    message: /past the limit of 50,000,000 triangles/,
  });
});
