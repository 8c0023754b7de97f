import { isIgnored, type LSystem } from '../language/syntax.js';
import { type Alphabet, CUT_MARK } from '../word/alphabet.js';
import type { Symbols, Word } from '../word/word.js';

export const IGNORED = 1;
export const OPENS = 2;
const CLOSES = 4;

/** How each kind of module behaves when a context is sought in one L-system. */
export const contextRoles = (alphabet: Alphabet, system: LSystem): Int32Array =>
  alphabet.table(
    (letter) =>
      (isIgnored(letter, system) || letter === CUT_MARK ? IGNORED : 0) |
      (letter === '[' ? OPENS : letter === ']' ? CLOSES : 0),
  );

/** Finds contexts in a word, jumping over branches. Each method gives an index, or -1 if there is none. */
export class Neighbours {
  readonly offsets: Int32Array;
  roles: Int32Array = new Int32Array();
  ring = false;
  readonly partner: Int32Array;
  private readonly symbols: Symbols;
  private readonly length: number;

  constructor(word: Word) {
    this.symbols = word.symbols;
    this.length = word.length;
    ({ offsets: this.offsets, partner: this.partner } = word.indexed());
  }

  /** The module that comes before `index` on the way to the root. */
  before(index: number): number {
    const found = this.leftFrom(index - 1);
    return found < 0 && this.ring ? this.leftFrom(this.length - 1) : found;
  }

  /** The first module from `index` on, along the axis: side branches are passed over. */
  alongAxis(index: number): number {
    const found = this.rightFrom(index, OPENS);
    return found < 0 && this.ring ? this.rightFrom(0, OPENS) : found;
  }

  /** The first module from `index` on, which may be the `[` of a side branch. */
  next(index: number): number {
    const found = this.rightFrom(index, 0);
    return found < 0 && this.ring ? this.rightFrom(0, 0) : found;
  }

  /** The `]` that ends the branch in which `index` lies; the word's length on the main axis. */
  branchEnd(index: number): number {
    const { symbols, roles, partner, length } = this;
    let i = index;
    for (; i < length; i++) {
      const role = roles[symbols[i]];
      if (role & CLOSES) break;
      if (role & OPENS) i = partner[i];
    }
    return Math.min(i, length);
  }

  private leftFrom(index: number): number {
    const { symbols, roles } = this;
    for (let i = index; i >= 0; i--) {
      const role = roles[symbols[i]];
      if (role === 0) return i;
      if (role & CLOSES) i = this.partner[i];
    }
    return -1;
  }

  private rightFrom(index: number, jumped: number): number {
    const { symbols, roles, length } = this;
    for (let i = index; i < length; i++) {
      const role = roles[symbols[i]];
      if (role & IGNORED) continue;
      if (!(role & jumped)) return i;
      i = this.partner[i];
    }
    return -1;
  }
}
