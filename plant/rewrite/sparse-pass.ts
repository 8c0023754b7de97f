import { type Pass, type RunRules, SLICE } from './pass.js';
import { Candidates } from './candidates.js';
import type { ModelState } from './state.js';
import { BlockCopier } from '../word/block-copier.js';
import type { MatchIndex, WordIndex } from '../word/word-index.js';
import { PARAMETER_SLACK, type Parameters } from '../word/word.js';

/** The generated halves of a sparse pass. */
export interface SparseCode {
  /** Lists where productions fit, from a module on, until the word or the room in `found` ends. */
  findMatches(pass: Pass, found: MatchIndex, index: number, candidates: Candidates | undefined): void;
  /** Applies those that start at `first` and before `end` among the entries. Gives where the next one starts. */
  apply(
    pass: Pass,
    state: ModelState,
    sparse: SparsePass,
    entries: Int32Array,
    first: number,
    end: number,
  ): number;
  /** The size of the largest entry. */
  widest: number;
  /** Whether a production keeps its module's kind. */
  revises: boolean;
}

const ENTRIES_PER_MODULE = 4;
const MOST_ENTRIES = 2 ** 28;

export const sparseRules =
  (code: SparseCode): RunRules =>
  (pass, state) =>
    new SparsePass(pass, code).run(state);

/** A pass that visits only the modules that the match index lists, and copies nothing until the symbols change. */
export class SparsePass {
  /** The first module that has been neither copied nor rewritten. */
  waiting = 0;
  /** The word's parameters, or a copy in which productions that keep their module's kind write. */
  readonly revised: Parameters;
  private readonly index: WordIndex;
  private symbols: BlockCopier;
  private parameters: BlockCopier;

  constructor(
    private readonly pass: Pass,
    private readonly code: SparseCode,
  ) {
    const { parameters, parameterCount } = pass.word;
    this.revised = code.revises ? parameters.slice(0, parameterCount + PARAMETER_SLACK) : parameters;
    this.index = pass.word.indexed();
    this.symbols = new BlockCopier(pass.word.symbols, pass.out.symbols);
    this.parameters = new BlockCopier(this.revised, pass.out.parameters);
  }

  run(state: ModelState): void {
    const { pass, code } = this;
    const { length } = pass.word;
    const found = this.matches();
    const candidates = found.isWhole ? undefined : Candidates.of(pass.word, pass.neighbours);
    for (let next = 0; next < length; next = Math.max(this.waiting, found.end)) {
      if (!found.isWhole) code.findMatches(pass, found, next, candidates);
      found.isWhole = next === 0 && found.end === length;
      for (let entry = 0; entry < found.length;)
        entry = code.apply(pass, state, this, found.entries, entry, Math.min(found.length, entry + SLICE));
    }
    pass.index = length;
    if (this.waiting > 0 || !code.revises) this.catchUp(length, 0, 0);
    else this.keepSymbols();
  }

  /** Copies the modules that wait before `to`, and makes room for so many more. */
  catchUp(to: number, modules: number, values: number): void {
    const { waiting: from, revised } = this;
    const { word, out } = this.pass;
    const { offsets } = this.index;
    const first = offsets[from];
    const count = offsets[to] - first;
    if (
      out.length + to - from + modules > out.symbols.length ||
      out.parameterCount + count + values + PARAMETER_SLACK > out.parameters.length
    )
      out.reserve(to - from + modules, count + values);
    if (this.symbols.target !== out.symbols) this.symbols = new BlockCopier(word.symbols, out.symbols);
    if (this.parameters.target !== out.parameters) this.parameters = new BlockCopier(revised, out.parameters);
    this.symbols.copy(from, to - from, out.length);
    this.parameters.copy(first, count, out.parameterCount);
    out.copySerials(word, from, to - from);
    out.length += to - from;
    out.parameterCount += count;
  }

  /** The index covers no more than stays in the cache, unless it may serve the next steps too. */
  private matches(): MatchIndex {
    const { index } = this;
    if (index.matches?.isWhole) return index.matches;
    const room = Math.min(ENTRIES_PER_MODULE * this.pass.word.length, index.isSteady ? MOST_ENTRIES : SLICE);
    const entries = new Int32Array(room + this.code.widest);
    return (index.matches = { entries, length: 0, end: 0, isWhole: false });
  }

  /** Only parameters have changed, so the new word shares the symbols and their index. */
  private keepSymbols(): void {
    const { symbols, serials, length, parameterCount } = this.pass.word;
    const { index, revised: parameters } = this;
    index.isSteady = true;
    Object.assign(this.pass.out, { symbols, serials, length, parameters, parameterCount, index });
  }
}
