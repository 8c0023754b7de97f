import { PURE_FUNCTIONS } from '../language/functions.js';
import { sparseRules } from '../rewrite/sparse-pass.js';
import { commandLength } from '../word/command-names.js';
import type { Tables } from './scope.js';
import { stamp } from './successor-code.js';

/** Evaluates a generated expression, which can use the names of `library`. */
export function link<T>(code: string, library: object): T {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the code is ours, and holds no text from a model
  const make = new Function(
    'library',
    `'use strict';\nconst { ${Object.keys(library).join(', ')} } = library;\nreturn ${code};`,
  );
  return (make as (names: object) => T)(library);
}

const choose = (test: boolean, then: number, otherwise: number): number => (test ? then : otherwise);

/**
 * Generated code holds no state, and optimising it costs more than a short run. So the plants of a scenario and the runs
 * of a sweep, whose models differ in a few constants, share whatever code is the same.
 */
const known = new Map<string, unknown>();
const MOST_CHARACTERS = 2 ** 21;
let characters = 0;

function remember(key: string, value: unknown): void {
  if ((characters += key.length) > MOST_CHARACTERS) {
    known.clear();
    characters = 0;
  } else known.set(key, value);
}

/** Evaluates generated code with the few names that it may use. */
export function linker({ problems, source }: Tables, arity: Int32Array): <T>(code: string) => T {
  const library = { ...PURE_FUNCTIONS, choose, arity, stamp, commandLength, sparseRules };
  const arities = arity.join();
  return <T>(code: string): T => {
    const key = `${arities}\n${code}`;
    if (known.has(key)) return known.get(key) as T;
    try {
      const linked = link<T>(code, library);
      remember(key, linked);
      return linked;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return problems.fatal(
        source.locate(0),
        'an expression is nested past the limit of what can be compiled',
      );
    }
  };
}
