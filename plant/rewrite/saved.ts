import { Numbering, type SavedNumbering } from '../word/numbering.js';
import type { ModelState } from './state.js';
import { type Call, type Parameters, type Symbols, Word } from '../word/word.js';

/** These are part of the checkpoint format. A word carries its alphabet, so that the numbering of kinds is free to change. */
export interface SavedWord {
  letters: readonly string[];
  arities: readonly number[];
  symbols: Symbols;
  parameters: Parameters;
  calls: [number, Call][];
  /** Both absent if the modules have no numbers. */
  serials?: Uint32Array;
  numbering?: SavedNumbering;
}

export interface SavedState {
  variables: Float64Array;
  choice: Float64Array;
  random: Float64Array;
  step: number;
  stopped: boolean;
}

export const savedWord = ({
  format: { alphabet },
  symbols,
  parameters,
  length,
  parameterCount,
  calls,
  serials,
  numbering,
}: Word): SavedWord => ({
  letters: alphabet.letters,
  arities: alphabet.arities,
  symbols: symbols.subarray(0, length),
  parameters: parameters.subarray(0, parameterCount),
  calls: [...(calls ?? [])],
  serials: serials?.subarray(0, length),
  numbering: numbering?.save(),
});

/** `like` has the format, and a numbering if the word is to have one. That numbers the modules which were saved without. */
export function restoredWord(
  { letters, arities, symbols, parameters, calls, serials, numbering }: SavedWord,
  like: Word,
): Word {
  const { format } = like;
  const kinds = letters.map((letter, kind) => format.alphabet.kindOf(letter, arities[kind]));
  const word = new Word(
    format,
    symbols.length,
    parameters.length,
    like.numbering && new Numbering(numbering ?? { firstStep: like.numbering.save().firstStep }),
  );
  word.serials?.set(serials ?? []);
  symbols.forEach((kind, i) => (word.symbols[i] = kinds[kind]));
  word.parameters.set(parameters);
  Object.assign(word, {
    length: symbols.length,
    parameterCount: parameters.length,
    calls: new Map(calls),
  });
  word.numberNewborn();
  return word;
}

export const savedState = ({ variables, choice, random, step, stopped }: ModelState): SavedState => ({
  variables,
  choice: choice.save(),
  random: random.save(),
  step,
  stopped,
});

export function restoreState(
  state: ModelState,
  { variables, choice, random, step, stopped }: SavedState,
): ModelState {
  state.variables.set(variables);
  state.choice.restore(choice);
  state.random.restore(random);
  return Object.assign(state, { step, stopped });
}
