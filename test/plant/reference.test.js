import test from 'ava';
import { wordText } from '#built/plant/word/print.js';
import { derive, framed, grow } from '../support/models.js';
import { seeded } from '../support/random.js';
import { numbered, rand48, rewrite } from '../support/reference-rewriter.js';

const FORMS = [
  ['A', 0],
  ['A', 1],
  ['B', 0],
  ['C', 2],
  ['+', 0],
  ['D', 5],
].map(([letter, arity]) => ({ letter, arity }));
const plain = (letter) => ({ letter, arity: 0 });
const written = (letter, parameters) => letter + (parameters.length > 0 ? `(${parameters.join(',')})` : '');
const printed = (word) => word.map(({ letter, values }) => written(letter, values)).join('');

/** A random grammar, both as text and as the reference rewriter's objects. */
function randomGrammar(random, { copies = 1, keepsKinds = false, unused = '', awaits = false } = {}) {
  const below = (count) => Math.floor(random() * count);
  const several = (most, make) => Array.from({ length: below(most + 1) }, make);
  const form = () => FORMS[Math.min(below(FORMS.length), below(FORMS.length + 2))];

  function expression(names) {
    const [a, b, constant] = [below(names), below(names), below(4)];
    if (names === 0) return { text: `${constant}`, value: () => constant };
    return {
      text: `(x${a}*2+x${b}+${constant})%7`,
      value: (values) => (values[a] * 2 + values[b] + constant) % 7,
    };
  }

  function successor(names, depth = 0) {
    return several(4, () => {
      if (depth < 2 && random() < 0.25)
        return [{ letter: '[', parts: [] }, ...successor(names, depth + 1), { letter: ']', parts: [] }];
      const { letter, arity } = random() < 0.04 ? plain('%') : form();
      return [{ letter, parts: Array.from({ length: arity }, () => expression(names)) }];
    }).flat();
  }

  const textOf = (modules) =>
    modules
      .map(({ letter, parts }) =>
        written(
          letter,
          parts.map(({ text }) => text),
        ),
      )
      .join('') || '*';
  const producer = (modules) => (values) =>
    modules.map(({ letter, parts }) => ({ letter, values: parts.map(({ value }) => value(values)) }));

  function rule(isWeighted) {
    const left = random() < 0.3 ? several(2, form) : [];
    const predecessor = random() < 0.15 ? [form(), form()] : [form()];
    const branch =
      random() < 0.3 ? [plain('['), form(), ...(random() < 0.7 ? [plain('=')] : []), plain(']')] : [];
    const right =
      awaits && random() < 0.7
        ? [form(), ...several(1, form)]
        : random() < 0.4
          ? [...branch, ...several(1, form)]
          : [];
    let names = 0;
    const [l, p, r] = [left, predecessor, right].map(
      (patterns) =>
        patterns
          .map(({ letter, arity }) =>
            written(
              letter,
              Array.from({ length: arity }, () => `x${names++}`),
            ),
          )
          .join('') || '*',
    );
    const [{ letter, arity }] = predecessor;
    const revision = () => [{ letter, parts: Array.from({ length: arity }, () => expression(names)) }];
    const modules = keepsKinds && random() < 0.9 ? revision() : successor(names);
    const [condition, weight] = [expression(names), 1 + below(3)];
    const text = `${l} < ${p} > ${r} : ${condition.text} != 3 --> ${textOf(modules)}${isWeighted ? ` : ${weight}` : ''}`;
    return {
      text,
      left,
      predecessor,
      right,
      weight,
      test: (values) => condition.value(values) !== 3,
      produce: producer(modules),
    };
  }

  const isStochastic = copies === 1 && random() < 0.4;
  const [rules, decomposition] = [several(8, () => rule(isStochastic)), several(2, () => rule(false))];
  const axiom = Array.from({ length: 4 * copies }, () => successor(0))
    .flat()
    .filter(({ letter }) => copies === 1 || letter !== '%');
  const [depth, ignored] = [1 + below(3), ['', '+', '+B', '[', '[]'][below(5)]];
  const lines = (list) => list.map(({ text }) => text).join('\n');
  const productions = `${lines(rules)}\n${unused}\ndecomposition\nmaximum depth: ${depth}\n${lines(decomposition)}`;
  return {
    text: framed(textOf(axiom), productions, `ignore: ${ignored}\n${isStochastic ? 'seed: 0' : ''}`),
    axiom: producer(axiom)([]),
    system: {
      rules,
      decomposition,
      depth,
      ignored: [...ignored],
      random: isStochastic ? rand48() : undefined,
    },
  };
}

for (const seed of [1, 2, 3]) {
  test(`the compiled engine agrees with a plain rewriter on 300 random grammars (seed ${seed})`, (t) => {
    const random = seeded(seed);
    let changed = 0;
    for (let i = 0; i < 300; i++) {
      const { text, axiom, system } = randomGrammar(random);
      let [word, steps] = [axiom, 0];
      for (; steps < 5 && word.length < 500; steps++) word = rewrite(word, system);
      t.is(derive(text, steps), printed(word), text);
      changed += Number(word.length !== axiom.length);
    }
    t.true(changed > 200);
  });
}

// Long words are searched in stretches, and what was found is kept for as long as the symbols stay.
for (const keepsKinds of [false, true]) {
  test(`it agrees on long words whose symbols ${keepsKinds ? 'mostly stay' : 'change'} (seed 4)`, (t) => {
    const random = seeded(4);
    for (let i = 0; i < 40; i++) {
      const { text, axiom, system } = randomGrammar(random, { copies: 400, keepsKinds });
      let [word, steps] = [axiom, 0];
      for (; steps < 5 && word.length < 20_000; steps++) word = rewrite(word, system);
      t.true(derive(text, steps) === printed(word), `grammar ${i}`);
    }
  });
}

test('it gives the serial numbers that a plain rewriter gives (seed 7)', (t) => {
  const random = seeded(7);
  for (let i = 0; i < 120; i++) {
    const { text, axiom, system } = randomGrammar(random, {
      copies: i % 10 === 0 ? 400 : 1,
      keepsKinds: i % 4 === 0,
    });
    const counter = { last: 0 };
    let [word, steps] = [numbered(axiom, counter), 0];
    for (; steps < 4 && word.length < 5000; steps++) word = numbered(rewrite(word, system), counter);
    const grown = grow(text, steps, { numberedFrom: 0 }).plant.snapshot().word;
    t.true(
      grown.serials.subarray(0, grown.length).join() === word.map(({ serial }) => serial).join(),
      `grammar ${i}`,
    );
  }
});

// A model that can ask for ?P has its turtle note the modules that are worth a look.
test('it agrees on long words for which the turtle lists candidates (seed 5)', (t) => {
  const random = seeded(5);
  let listed = 0;
  for (let i = 0; i < 80; i++) {
    const { text, axiom, system } = randomGrammar(random, {
      copies: 400,
      unused: 'Z --> ?P(0,0,0)',
      awaits: true,
    });
    let [word, steps] = [axiom, 0];
    for (; steps < 4 && word.length < 20_000; steps++) word = rewrite(word, system);
    const grown = grow(text, steps).plant.snapshot().word;
    t.true(wordText(grown) === printed(word), `grammar ${i}`);
    listed += Number(grown.index?.active !== undefined && grown.format.signals.isSignal.includes(true));
  }
  t.true(listed >= 20, `${listed} had candidates with signals`);
});

test('a signal is found by the module before the branches that precede it', (t) => {
  const rules = 'F > S --> SG\nS --> *\nB > ] --> C';
  const word = derive(framed(`${'F[B]+[F[F]S]SF[S]'.repeat(100)}?P(0)`, rules, 'ignore: +'));
  t.is(word.split('?')[0], 'SG[C]+[SG[F]]F[]'.repeat(100));
});
