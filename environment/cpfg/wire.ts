// The text that cpfg and an environmental program exchange over pipes. docs/cpfg.md describes it.

import { numbersIn } from '../../protocol/common/decimal.js';
import { RunError } from '../../protocol/common/failure.js';
import { columnOf, CONVERSION, followingOf, type Questions, TURTLE_FIELDS, widthOf } from './questions.js';
import type { Communication } from './settings.js';

/** A program's first byte. */
export const READY = '\x01';
export const END_OF_ANSWERS = 'Control: 5\n';
export const EXIT = 'Control: 8 0\n';

/** A step may come in chunks, each ended by a control line. */
const [LAST_FLAG, EXIT_FLAG] = [4, 8];

const MODULE_LINE = /^(\d+) E(?:\(([^)]*)\))?(?:(.[^(]*)(?:\(([^)]*)\))?)?$/;

export interface ModuleLine {
  address: number;
  values: number[];
  following: string;
  followingValues: number[];
}

const numberText = (value: number): string => String(Number(value.toPrecision(7)));

const moduleText = (name: string, values: Float64Array): string =>
  values.length > 0 ? `${name}(${Array.from(values, numberText).join(',')})` : name;

const ownText = ({ values, firstValue }: Questions, row: number): string =>
  moduleText('E', values.subarray(firstValue[row], firstValue[row + 1]));

export function controlOf(line: string): { isLast: boolean; isExit: boolean; step: number } | undefined {
  const match = /^Control: (\d+)(?: (\d+))?/.exec(line);
  return match
    ? {
        isLast: (Number(match[1]) & LAST_FLAG) !== 0,
        isExit: (Number(match[1]) & EXIT_FLAG) !== 0,
        step: Number(match[2] ?? 0),
      }
    : undefined;
}

export function readModuleLine(line: string, sender: string): ModuleLine {
  const match = MODULE_LINE.exec(line.trimEnd());
  const [values, followingValues] = [match?.[2], match?.[4]].map((list) =>
    list ? list.split(',').map((text) => (text.trim() ? Number(text) : NaN)) : [],
  );
  if (!match)
    throw new RunError(
      'protocol',
      `${sender} sent "${line.slice(0, 60)}", which is not a module such as "0 E(1)"`,
    );
  return { address: Number(match[1]), values, following: match[3] ?? '', followingValues };
}

/** A row's number is its address. */
export function questionsText(
  questions: Questions,
  { formats, sendsFollowing }: Communication,
  step: number,
): string {
  const lines: string[] = [];
  for (let row = 0; row < questions.stem.length; row++) {
    const { name, values } = followingOf(questions, row);
    lines.push(`${row} ${ownText(questions, row)}${sendsFollowing ? moduleText(name, values) : ''}`);
    for (const field of TURTLE_FIELDS) {
      let next = row * widthOf(field);
      const text = formats[field]?.replace(CONVERSION, () => numberText(columnOf(questions, field)[next++]));
      if (text !== undefined) lines.push(text);
    }
  }
  return `${[...lines, `Control: 5 ${step}`].join('\n')}\n`;
}

export const answersText = (questions: Questions, addresses: readonly number[]): string =>
  addresses.map((address, row) => `${address} ${ownText(questions, row)}\n`).join('') + END_OF_ANSWERS;

/** The lines of one step, without the one that ends it. */
export function readQuestions(
  lines: readonly string[],
  { formats }: Communication,
): { questions: Questions; addresses: number[] } {
  const fields = TURTLE_FIELDS.filter((field) => formats[field] !== undefined);
  const stride = 1 + fields.length;
  if (lines.length % stride !== 0)
    throw new RunError('protocol', 'cpfg sent other lines than the communication file lists');
  const count = lines.length / stride;
  const modules = Array.from({ length: count }, (_, row) => readModuleLine(lines[row * stride], 'cpfg'));
  const names = [...new Set(modules.map(({ following }) => following))];
  const vectors = (): Float32Array => new Float32Array(3 * count);
  const questions: Questions = {
    name: 'E',
    position: vectors(),
    heading: vectors(),
    stem: new Int32Array(count).fill(-1),
    sweepStart: vectors(),
    sweepEnd: vectors(),
    sweepRadius: new Float32Array(count),
    firstOrgan: new Int32Array(count).fill(-1),
    organCount: new Uint32Array(count),
    ...packed(modules.map(({ values }) => values)),
    cpfg: {
      left: vectors(),
      up: vectors(),
      lineWidth: new Float32Array(count),
      scale: new Float32Array(count).fill(1),
      following: Uint32Array.from(modules, ({ following }) => names.indexOf(following)),
      names,
      ...packed(modules.map(({ followingValues }) => followingValues)),
    },
  };
  fields.forEach((field, k) => {
    const label = formats[field]?.trim().split('%')[0] ?? '';
    for (let row = 0; row < count; row++) {
      const numbers = numbersIn(lines[row * stride + 1 + k].trim().slice(label.length));
      columnOf(questions, field).set(numbers.slice(0, widthOf(field)), row * widthOf(field));
    }
  });
  return { questions, addresses: modules.map(({ address }) => address) };
}

function packed(lists: readonly number[][]): { firstValue: Uint32Array; values: Float64Array } {
  const firstValue = new Uint32Array(lists.length + 1);
  lists.forEach((list, i) => (firstValue[i + 1] = firstValue[i] + list.length));
  return { firstValue, values: Float64Array.from(lists.flat()) };
}
