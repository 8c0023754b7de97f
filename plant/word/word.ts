import { grown } from '../../protocol/common/column.js';
import { RunError } from '../../protocol/common/failure.js';
import { counted, LIMITS } from './limits.js';
import { type Numbering, UNNUMBERED } from './numbering.js';
import type { Alphabet } from './alphabet.js';
import { indexOf, type WordIndex } from './word-index.js';

export type Symbols = Uint8Array | Uint16Array;
export type Parameters = Float32Array | Float64Array;

/** For each kind of module, how it bears on growth. */
export interface Signals {
  /** Some production needs one next along the axis, as `F > S` needs an S. */
  isSignal: boolean[];
  /** It is a signal, or may be rewritten though none follows it. */
  isActive: boolean[];
}

/** One ?(label) in a word. As in cpfg, each has its own copy of the sub-L-system's variables. */
export interface Call {
  system: number;
  variables: Float64Array;
}

/** What all words of one model share. */
export interface WordFormat {
  alphabet: Alphabet;
  /** The alphabet's arities, packed. */
  arity: Int32Array;
  /** The texts of @L modules, whose first parameter is an index into this. */
  labels: readonly string[];
  precision: 32 | 64;
  maxModules: number;
  /** Whether it is written as XL is, with a space between modules. */
  isSpaced?: boolean;
  /** Only if growth can use a list of candidates. */
  signals?: Signals;
}

/** Generated code copies a few parameters past a module's last, which is faster than a loop. */
export const PARAMETER_SLACK = 4;
/** Past this, a copy is worth the call into the runtime. */
const LONG_STRETCH = 48;

/** A string of modules: their kinds in one array, and all their parameters, in order, in another. */
export class Word {
  symbols: Symbols;
  parameters: Parameters;
  /** Only if the word has a numbering. */
  serials: Uint32Array | undefined;
  length = 0;
  parameterCount = 0;
  /** The sub-L-systems that have run in it, by the index of the module that calls them. */
  calls: Map<number, Call> | undefined = undefined;
  index: WordIndex | undefined = undefined;

  constructor(
    readonly format: WordFormat,
    capacity = 64,
    parameterCapacity = 64,
    readonly numbering?: Numbering,
  ) {
    const [modules, values] = [Math.ceil(capacity), Math.ceil(parameterCapacity) + PARAMETER_SLACK];
    this.symbols = format.arity.length <= 256 ? new Uint8Array(modules) : new Uint16Array(modules);
    this.parameters = format.precision === 32 ? new Float32Array(values) : new Float64Array(values);
    this.serials = numbering && new Uint32Array(modules);
  }

  /** Makes room for this many more modules and parameters. */
  reserve(modules: number, parameters: number): void {
    this.checkLimits();
    const wanted = this.parameterCount + parameters + PARAMETER_SLACK;
    if (this.length + modules > this.symbols.length) {
      this.symbols = grown(this.symbols, this.length + modules, this.length);
      this.serials &&= grown(this.serials, this.symbols.length, this.length);
    }
    if (wanted > this.parameters.length)
      this.parameters = grown(this.parameters, wanted, this.parameterCount);
  }

  checkLimits(): void {
    const { maxModules } = this.format;
    const maxParameters = Math.max(maxModules, LIMITS.modules) * LIMITS.parametersPerModule;
    if (this.length <= maxModules && this.parameterCount <= maxParameters) return;
    const limit =
      this.length > maxModules ? `${counted(maxModules)} modules` : `${counted(maxParameters)} parameters`;
    throw new RunError(
      'limit',
      `the word grew past the limit of ${limit}`,
      undefined,
      'take fewer --steps, or raise --max-modules',
    );
  }

  append(kind: number, values: ArrayLike<number> = [], serial = UNNUMBERED): void {
    this.reserve(1, values.length);
    if (this.serials) this.serials[this.length] = serial;
    this.symbols[this.length++] = kind;
    this.parameters.set(values, this.parameterCount);
    this.parameterCount += values.length;
  }

  /** Copies `count` modules of `source` from `index`, whose parameters start at `offset`. Returns their parameter count. */
  appendFrom(source: Word, index: number, offset: number, count: number): number {
    const { arity } = this.format;
    const { symbols, parameters } = source;
    let values = 0;
    for (let i = index; i < index + count; i++) values += arity[symbols[i]];
    this.reserve(count, values);
    if (count > LONG_STRETCH) {
      this.symbols.set(symbols.subarray(index, index + count), this.length);
      this.parameters.set(parameters.subarray(offset, offset + values), this.parameterCount);
    } else {
      for (let i = 0; i < count; i++) this.symbols[this.length + i] = symbols[index + i];
      for (let i = 0; i < values; i++) this.parameters[this.parameterCount + i] = parameters[offset + i];
    }
    this.copySerials(source, index, count);
    this.length += count;
    this.parameterCount += values;
    return values;
  }

  /** To the place after its last module, where there is room. */
  copySerials({ serials: from }: Word, index: number, count: number): void {
    const { serials, length } = this;
    if (!serials || !from) return;
    if (count > LONG_STRETCH) serials.set(from.subarray(index, index + count), length);
    else for (let i = 0; i < count; i++) serials[length + i] = from[index + i];
  }

  /**
   * The modules from `start` to `end` are the successor of `count` modules of `source`, from `index` on. Each of
   * those gives its number to the first that has its letter.
   */
  inherit(source: Word, index: number, count: number, start: number, end: number): void {
    const { letters } = this.format.alphabet;
    const serials = this.serials as Uint32Array;
    for (let i = start; i < end; i++) serials[i] = UNNUMBERED;
    for (let k = index; k < index + count; k++) {
      const letter = letters[source.symbols[k]];
      let heir = start;
      while (heir < end && (serials[heir] !== UNNUMBERED || letters[this.symbols[heir]] !== letter)) heir++;
      if (heir < end) serials[heir] = (source.serials as Uint32Array)[k];
    }
  }

  numberNewborn(): void {
    if (this.serials) this.numbering?.number(this.serials, this.length);
  }

  kindCounts(): Int32Array {
    const { symbols, length, format } = this;
    const counts = new Int32Array(format.arity.length);
    for (let i = 0; i < length; i++) counts[symbols[i]]++;
    return counts;
  }

  /** Only for a word whose symbols are complete. */
  indexed(): WordIndex {
    return (this.index ??= indexOf(this.symbols, this.length, this.format.arity, this.format.alphabet));
  }
}
