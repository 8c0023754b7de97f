import { AIM_COMMANDS } from './aim-commands.js';
import { BLADE, OPTICS } from './leaf-commands.js';
import { TISSUE_COMMANDS } from './tissue-commands.js';
import type { WordView } from './print.js';

/** Commands that cpfg lacks. Each is one symbol. */
export const LONG_COMMANDS = [...TISSUE_COMMANDS.keys(), ...AIM_COMMANDS.keys(), BLADE, OPTICS];

/** Letters that start a turtle command of several symbols. */
export const COMMAND_PREFIXES = ['@', '~', '?'];

export const TURTLE_QUERIES = ['P', 'H', 'L', 'U'];

/** The letters that may follow @, each with those that may follow it in turn. */
const AT_COMMANDS = new Map([
  ...[...'MvRocO;,!#LSIJ'].map((letter): [string, string] => [letter, '']),
  ...Object.entries({ D: 'id', b: 'oc', G: 'sectr', P: 'SCD', T: 'xsidpf', m: 'c' }),
]);

/** By a letter's code: how many symbols a command may have if that follows its @, and if it follows its ?. */
const longestBy = (length: (letter: string) => number): Uint8Array =>
  Uint8Array.from({ length: 128 }, (_, code) => length(String.fromCharCode(code)));
const AFTER_AT = longestBy((letter) => (AT_COMMANDS.get(letter) ? 3 : AT_COMMANDS.has(letter) ? 2 : 1));
const AFTER_QUESTION = longestBy((letter) => (letter === 'E' || TURTLE_QUERIES.includes(letter) ? 2 : 1));

/** How many symbols the command at `index` spans. Its parameters are those of the last. */
export function commandLength({ symbols, format }: WordView, index: number, end: number): number {
  const { letters, arities } = format.alphabet;
  if (index + 1 >= end || arities[symbols[index]] > 0) return 1;
  const prefix = letters[symbols[index]];
  if (prefix === '~') return 2;
  const second = letters[symbols[index + 1]];
  const code = second.charCodeAt(0);
  if (second.length > 1 || code >= AFTER_AT.length) return 1;
  const longest = (prefix === '?' ? AFTER_QUESTION : AFTER_AT)[code];
  if (longest < 3) return longest;
  if (index + 2 >= end || arities[symbols[index + 1]] > 0) return 2;
  const third = letters[symbols[index + 2]];
  return third.length === 1 && AT_COMMANDS.get(second)?.includes(third) ? 3 : 2;
}

/** 1 for the `?(label, scale)` that enters a sub-L-system, -1 for the `$` that leaves it. */
export function subsystemChange(letter: string, arity: number): number {
  return letter === '?' && arity > 0 ? 1 : letter === '$' ? -1 : 0;
}
