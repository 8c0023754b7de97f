import type { Alphabet } from './alphabet.js';
import { ampleLike, expectToFill } from './ample-memory.js';

/** What it takes to jump about in a word. It depends only on the symbols. */
export interface WordIndex {
  /** Where each module's parameters start, and one entry more for the end. */
  offsets: Int32Array;
  /** For each bracket the index of its partner: the word's length for a lone `[`, and -1 for a lone `]`. */
  partner: Int32Array;
  /** Whether the symbols have outlasted a step. */
  isSteady: boolean;
  matches?: MatchIndex;
  /** The modules that the format's `signals` call active, and then the word's length. */
  active?: Int32Array;
}

/** Where productions fit, in a stretch of a word that ends before `end`. compile/match-index-code.ts gives the layout. */
export interface MatchIndex {
  entries: Int32Array;
  length: number;
  end: number;
  /** Whether the stretch is the whole word. */
  isWhole: boolean;
}

/** Touching fresh memory costs more than filling an index, so the last one that was given up is used again. */
let spare: WeakRef<WordIndex> | undefined;

/** Room that is never touched still counts toward the next collection, and the words of a garden take turns. */
const LEAST_AMPLE_MODULES = 2 ** 18;

function withRoom(given: Int32Array | undefined, entries: number): Int32Array {
  if (!given) return new Int32Array(entries);
  if (given.length < entries && entries < LEAST_AMPLE_MODULES) return new Int32Array(2 * entries);
  const array = given.length < entries ? ampleLike(given, entries) : given;
  expectToFill(array, entries);
  return array;
}

export function newIndex(length: number): WordIndex {
  const index = spare?.deref();
  spare = undefined;
  const [offsets, partner] = [index?.offsets, index?.partner].map((array) => withRoom(array, length + 1));
  return { offsets, partner, isSteady: false, matches: undefined, active: undefined };
}

/** After a word has been rewritten into `next`. */
export function giveUpIndex(word: { index?: WordIndex }, next: { index?: WordIndex }): void {
  if (word.index && word.index !== next.index) spare = new WeakRef(word.index);
  word.index = undefined;
}

/** Until it is closed, a `[` points to the one that encloses it. This gives the one that is then open. */
export function closeBranch(partner: Int32Array, open: number, closing: number): number {
  partner[closing] = open;
  if (open < 0) return open;
  const enclosing = partner[open];
  partner[open] = closing;
  return enclosing;
}

export function closeLoneBranches(partner: Int32Array, open: number, length: number): void {
  while (open >= 0) open = closeBranch(partner, open, length);
}

export function indexOf(
  symbols: Uint8Array | Uint16Array,
  length: number,
  arity: Int32Array,
  { nesting }: Alphabet,
): WordIndex {
  const index = newIndex(length);
  const { offsets, partner } = index;
  let open = -1;
  for (let i = 0, offset = 0; i < length; i++) {
    const kind = symbols[i];
    offsets[i + 1] = offset += arity[kind];
    if (nesting[kind] === 0) continue;
    if (nesting[kind] < 0) open = closeBranch(partner, open, i);
    else {
      partner[i] = open;
      open = i;
    }
  }
  closeLoneBranches(partner, open, length);
  return index;
}
