// The turtle of a model that only moves, turns, branches and asks. It is generated for the model's alphabet, which
// makes it twice as fast. It reads S and P at i and p. `lastAngles` holds each kind's
// last angle, with its cosine and its sine.

import { grown } from '../../../protocol/common/column.js';
import { literal } from '../../compile/expression-code.js';
import { link } from '../../compile/link.js';
import { hoisted } from '../../compile/loop-code.js';
import { usualChains } from './chains.js';
import { SLICE } from '../../rewrite/pass.js';
import { closeBranch, closeLoneBranches, newIndex, type WordIndex } from '../../word/word-index.js';
import type { Word, WordFormat } from '../../word/word.js';
import type { View } from '../../view/view.js';
import { Action, ROTATIONS } from '../actions.js';
import { TURTLE_QUERIES } from '../../word/command-names.js';
import { HEADING, LEFT, POSITION, setAngle, START_POSE, UP } from '../../drawing/pose-arithmetic.js';

/** The next module and its parameters, the innermost open branch, the stack's height, and how many are noted as active. */
type Cursor = Record<'index' | 'offset' | 'open' | 'top' | 'noted', number>;

/** Goes from the cursor to `stop`, or a few modules further. */
type Walk = (
  word: Word,
  index: WordIndex,
  stack: Float64Array,
  active: Int32Array,
  cursor: Cursor,
  stop: number,
) => void;

/** In the order of TURTLE_QUERIES. */
const VECTORS = [POSITION, HEADING, LEFT, UP];

/** The pose is in the variables v0 to v11, which stay in registers. The arithmetic is that of `Pose`. */
const forPose = (line: (k: number) => string): string => START_POSE.map((_, k) => line(k)).join(' ');
const forAxes = (line: (k: number) => string): string => [0, 1, 2].map(line).join('\n');

const PUSH = `partner[i] = open; open = i;\n${forPose((k) => `stack[top + ${k}] = v${k};`)}\ntop += ${START_POSE.length};`;
const POP = `open = closeBranch(partner, open, i);
if (top > 0) { top -= ${START_POSE.length}; ${forPose((k) => `v${k} = +stack[top + ${k}];`)} }`;

/** A shorter word is not worth the compiling, and says little of which kinds go together. */
const LEAST_MODULES = 500;

/** V8 boxes the variables of a loop that it optimises while it runs, until that loop ends. So they are read anew this often. */
const STRETCH = 64;
/** Between two stretches. */
const pose = new Float64Array(START_POSE.length);
const walks = new WeakMap<WordFormat, Walk>();

/** A plant that answers itself has never been cut. */
const isPlain = (actions: Int32Array): boolean =>
  actions.every((action) => action <= Number(Action.Question) || action === Number(Action.CutMark));

/**
 * Answers ?P, ?H, ?L and ?U, or gives false to leave that to the whole turtle. It indexes the word on the way,
 * since the next step's contexts will want that.
 */
export function walkPlainly(word: Word, actions: Int32Array, view: View): boolean {
  const { format, length } = word;
  let walk = walks.get(format);
  if (!walk) {
    if (length < LEAST_MODULES || !isPlain(actions)) return false;
    const { arity } = format;
    const lastAngles = new Float64Array(3 * arity.length).fill(NaN);
    walk = link<Walk>(walkCode(word, actions, view), {
      arity,
      pose,
      lastAngles,
      setAngle,
      closeBranch,
    });
    walks.set(format, walk);
  }
  const index = newIndex(length);
  const cursor = { index: 0, offset: 0, open: -1, top: 0, noted: 0 };
  let stack = new Float64Array();
  let active = new Int32Array(1);
  pose.set(START_POSE);
  while (cursor.index < length) {
    // Every module of a slice might open a branch, or be active.
    const most = SLICE + format.arity.length + 2;
    if (cursor.noted + most > active.length) active = grown(active, cursor.noted + most);
    const room = cursor.top + START_POSE.length * most;
    if (room > stack.length) stack = grown(stack, 2 * room);
    walk(word, index, stack, active, cursor, Math.min(length, cursor.index + SLICE));
  }
  index.offsets[length] = cursor.offset;
  closeLoneBranches(index.partner, cursor.open, length);
  active[cursor.noted] = length;
  if (format.signals) index.active = active.subarray(0, cursor.noted + 1);
  word.index ??= index;
  return true;
}

/** A case runs on into that of the kind that usually follows, which saves most of the jumps. */
function walkCode(sample: Word, actions: Int32Array, { angle, scale }: View): string {
  const { format } = sample;
  const cases = usualChains(sample).flatMap((chain) =>
    chain.map((kind, k) => {
      const code = noteCode(kind, format) + actionCode(actions[kind], kind, format);
      if (!code && chain.length === 1) return '';
      const onward =
        k + 1 < chain.length
          ? `if (i + 1 >= n || S[i + 1] !== ${chain[k + 1]}) break;\noffsets[++i] = p;`
          : 'break;';
      return `case ${kind}: {\n${code}\np += ${format.arity[kind]};\n${onward}\n}\n`;
    }),
  );
  return `function walk({ symbols: S, parameters: P, length: n }, { offsets, partner }, stack, active, cursor, stop) {
const angle = ${literal(angle)}, scale = ${literal(scale)};
let { index: i, offset: p, open, top, noted } = cursor;
${hoisted('S', 'P', 'offsets', 'partner', 'stack', 'active')}
while (i < stop) {
${forPose((k) => `let v${k} = +pose[${k}];`)}
for (const end = Math.min(stop, i + ${STRETCH}); i < end; i++) {
offsets[i] = p;
const kind = S[i];
switch (kind) {
${cases.join('')}default: p += arity[kind];
}
}
${forPose((k) => `pose[${k}] = v${k};`)}
}
cursor.index = i; cursor.offset = p; cursor.open = open; cursor.top = top; cursor.noted = noted;
}`;
}

const noteCode = (kind: number, { signals }: WordFormat): string =>
  signals?.isActive[kind] ? 'active[noted++] = i;\n' : '';

function actionCode(action: Action, kind: number, format: WordFormat): string {
  const isGiven = format.arity[kind] > 0;
  if (action === Action.Push) return PUSH;
  if (action === Action.Pop) return POP;
  if (action === Action.Question) return questionCode(format);
  if (action === Action.Move)
    return `const length = ${isGiven ? 'P[p] * scale' : 'scale'};\n${forAxes((k) => `v${POSITION + k} += length * v${HEADING + k};`)}`;
  const rotation = ROTATIONS.get(action);
  if (!rotation) return '';
  const { turning, toward, sign } = rotation;
  const degrees = action === Action.TurnAround ? 180 : isGiven ? 'P[p]' : 'angle';
  return `const degrees = ${sign < 0 ? '-' : ''}${degrees};
if (degrees !== lastAngles[${3 * kind}]) setAngle(degrees, lastAngles, ${3 * kind});
const cos = lastAngles[${3 * kind + 1}], sin = lastAngles[${3 * kind + 2}];
${forAxes((k) => `{ const a = v${turning + k}, b = v${toward + k}; v${turning + k} = cos * a + sin * b; v${toward + k} = cos * b - sin * a; }`)}`;
}

function questionCode(format: WordFormat): string {
  const { letters, arities } = format.alphabet;
  const answers = letters.map((letter, kind) => {
    if (!TURTLE_QUERIES.includes(letter)) return '';
    const vector = VECTORS[TURTLE_QUERIES.indexOf(letter)];
    const stores = [0, 1, 2].slice(0, arities[kind]).map((k) => `P[p + ${k}] = v${vector + k};`);
    return `case ${kind}: offsets[++i] = p; ${noteCode(kind, format)}${stores.join(' ')} p += ${arities[kind]}; break;\n`;
  });
  return `if (i + 1 < n) switch (S[i + 1]) {\n${answers.join('')}}`;
}
