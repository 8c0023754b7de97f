import { Column, grown } from '../../protocol/common/column.js';
import { counted, LIMITS } from '../word/limits.js';
import { commandLength, subsystemChange } from '../word/command-names.js';
import { Neighbours } from './neighbours.js';
import type { ModelState } from './state.js';
import { Word } from '../word/word.js';

/** A generated function. It rewrites from the pass's cursor for a while, or until the room in `out` ends. */
export type RunRules = (pass: Pass, state: ModelState) => void;

/** One L-system's rules for growth, or those for its homomorphism, ready to run. */
export interface CompiledRules {
  id: number;
  run: RunRules;
  /** Absent if no rule has a context. */
  contextRoles?: Int32Array;
  ring: boolean;
  room: Room;
}

/** The sub-L-systems that a pass is within. */
export interface CallStack {
  /** The place among the model's L-systems of the one whose rules apply. */
  readonly current: number;
  enter(label: number, index: number, newIndex: number): void;
  /** False if no sub-L-system had been entered. */
  leave(): boolean;
}

/** The most that one application writes. */
export interface Room {
  modules: number;
  parameters: number;
}

/** The number of integers that an interrupted expansion keeps: index, offset, and the ends of both. */
export const FRAME_SIZE = 4;
/**
 * Generated loops return after so many rounds, and are called again. V8 optimises a loop that is already running
 * less well than a function that is called anew.
 */
export const SLICE = 1024;

/** One reading of a word from left to right that writes another. Generated code works on its fields. */
export class Pass {
  index = 0;
  offset = 0;
  /** Whether the rules stopped at the start or the end of a sub-L-system. */
  isAtCall = false;
  neighbours: Neighbours | undefined = undefined;
  /** Successors that are being decomposed, each above the one it came from. */
  readonly pending: Word;
  frames = new Int32Array(4 * FRAME_SIZE);
  /** For each written module: the index of the module it is a copy of, or ~index if it was produced from it. */
  readonly origins = new Column(Int32Array);
  private expansionsLeft: number;
  private readonly subsystem: Int32Array | undefined;

  constructor(
    readonly word: Word,
    readonly out: Word,
    private readonly systems: readonly CompiledRules[],
  ) {
    const { alphabet, maxModules } = word.format;
    this.pending = new Word(word.format, 64, 64, out.numbering);
    this.expansionsLeft = this.expansionLimit(maxModules);
    this.subsystem = systems.length > 1 ? alphabet.table(subsystemChange) : undefined;
  }

  run(state: ModelState, subsystems: CallStack): void {
    const { word, out } = this;
    while (this.index < word.length) {
      this.runRules(this.systems[subsystems.current], state);
      if (!this.isAtCall) continue;
      this.isAtCall = false;
      if ((this.subsystem?.[word.symbols[this.index]] ?? 0) < 0) subsystems.leave();
      else subsystems.enter(word.parameters[this.offset], this.index, out.length);
      this.copy(1);
    }
    while (subsystems.leave());
    out.checkLimits();
  }

  /** Copies a turtle command such as ~l or @Gs whole, since its later letters are not modules to expand. */
  copyCommand(): void {
    this.copy(commandLength(this.word, this.index, this.word.length));
  }

  /** Passes over a `%` and the rest of its branch, or of its sub-L-system. */
  skipCut(): void {
    const { symbols, length, format } = this.word;
    let { index, offset } = this;
    for (let depth = 0, calls = 0; index < length; index++) {
      const kind = symbols[index];
      if ((depth += format.alphabet.nesting[kind]) < 0 || (calls += this.subsystem?.[kind] ?? 0) < 0) break;
      offset += format.arity[kind];
    }
    this.index = index;
    this.offset = offset;
  }

  /** Takes back what was written from `index` on, as the first string to decompose. */
  startExpansion(index: number, offset: number): void {
    const { pending, out } = this;
    pending.length = pending.parameterCount = 0;
    pending.appendFrom(out, index, offset, out.length - index);
    out.length = index;
    out.parameterCount = offset;
  }

  /** Called before each decomposition, `depth` levels down. */
  deepen(state: ModelState, site: number, depth: number): Int32Array {
    if (--this.expansionsLeft < 0) {
      const limit = counted(this.expansionLimit(this.word.format.maxModules));
      throw state.fault(site, `expansion ran past the limit of ${limit} productions a step`, 'limit');
    }
    if ((depth + 1) * FRAME_SIZE > this.frames.length) this.frames = grown(this.frames, 0);
    return this.frames;
  }

  /** Notes that the module at `index` became `start` to `end` of the output. Those just before it were copied. */
  trace(index: number, start: number, end: number): void {
    const { origins } = this;
    if (end > origins.data.length) origins.data = grown(origins.data, end, origins.length);
    const { data } = origins;
    for (let i = origins.length; i < start; i++) data[i] = index - (start - i);
    for (let i = start; i < end; i++) data[i] = ~index;
    origins.length = end;
  }

  private expansionLimit(maxModules: number): number {
    return Math.max(maxModules, LIMITS.modules) * LIMITS.expansionsPerModule;
  }

  private runRules({ run, contextRoles, ring, room }: CompiledRules, state: ModelState): void {
    if (contextRoles) {
      this.neighbours ??= new Neighbours(this.word);
      this.neighbours.roles = contextRoles;
      this.neighbours.ring = ring;
    }
    this.out.reserve(room.modules + 1, room.parameters + 1);
    run(this, state);
  }

  private copy(count: number): void {
    this.offset += this.out.appendFrom(this.word, this.index, this.offset, count);
    this.index += count;
  }
}
