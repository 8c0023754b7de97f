import type { AggregateName } from '../language/syntax.js';
import type { Parameters, Word } from '../word/word.js';

/** The place of a block, which carries the whole word and has nothing below it. */
export const WHOLE_WORD = -1;
/** A block may go over the word again and again, so this many modules count as a round of a loop. */
const MODULES_PER_ROUND = 16;

/** What a census needs of a plant's state. */
export interface CensusState {
  variables: Float64Array;
  census: Census;
  loop(site: number, rounds: number): void;
  fault(site: number, message: string): Error;
}

export interface CompiledAggregate {
  name: AggregateName;
  /** For each module of its pattern: 1 for the kinds that it matches. */
  fits: Int32Array[];
  site: number;
  /** Of the pattern that starts at `index`. */
  value(state: CensusState, parameters: Parameters, offsets: Int32Array, index: number): number;
}

/** An aggregate's value at each place in the word. While it is being filled, only `from` to `to` is known. */
interface Table {
  values: Float64Array;
  from: number;
  to: number;
}

const SUM = { empty: 0, combine: (a: number, b: number): number => a + b };
const OPERATIONS = {
  sum: SUM,
  count: SUM,
  min: { empty: Infinity, combine: Math.min },
  max: { empty: -Infinity, combine: Math.max },
};

/** The aggregates over one word. Each is worked out for all places in one sweep, when it is first asked for. */
export class Census {
  private readonly tables: (Table | undefined)[] = [];
  /** As they were at the start, so that it does not matter which module asks first. */
  private readonly variables: Float64Array;

  constructor(
    private readonly aggregates: readonly CompiledAggregate[],
    private readonly state: CensusState,
    private readonly word?: Word,
  ) {
    this.variables = aggregates.length > 0 ? state.variables.slice() : state.variables;
  }

  /** For the modules from `from` up to `to`. */
  valueAt(number: number, from: number, to: number): number {
    const { word, state } = this;
    const { name, site } = this.aggregates[number];
    if (!word) return 0;
    if (from === WHOLE_WORD) {
      state.loop(site, word.length / MODULES_PER_ROUND);
      return new Census(this.aggregates, state, word).valueAt(number, 0, 0);
    }
    const table = this.tables[number] ?? this.fill(number, word);
    const place = name === 'below' ? from : to;
    if (place < table.from || place > table.to) throw state.fault(site, 'its value depends on itself');
    const value = table.values[place];
    return name !== 'below' && value === OPERATIONS[name].empty ? 0 : value;
  }

  private fill(number: number, word: Word): Table {
    const { state } = this;
    const aggregate = this.aggregates[number];
    const { name, fits } = aggregate;
    const { symbols, parameters, length } = word;
    const { offsets } = word.indexed();
    const valueOf = (index: number): number | undefined => {
      for (let k = 0; k < fits.length; k++)
        if (index + k >= length || fits[k][symbols[index + k]] === 0) return undefined;
      return aggregate.value(state, parameters, offsets, index);
    };
    const table = (this.tables[number] = { values: new Float64Array(length + 1), from: 0, to: length });
    const { variables, census } = state;
    [state.variables, state.census] = [this.variables, this];
    if (name === 'below') sweepFromBase(table, word, fits[0], valueOf);
    else sweepFromTips(table, word, fits[0], valueOf, OPERATIONS[name]);
    [state.variables, state.census] = [variables, census];
    return table;
  }
}

type ValueOf = (index: number) => number | undefined;

/** Gives each place the value of the last match on the way to it. `starts` has 1 for the kinds with which one may start. */
function sweepFromBase(
  table: Table,
  { symbols, length, format }: Word,
  starts: Int32Array,
  valueOf: ValueOf,
): void {
  const { nesting } = format.alphabet;
  const { values } = table;
  const atForks: number[] = [];
  let nearest = 0;
  for (let i = 0; i < length; i++) {
    const kind = symbols[i];
    values[i] = nearest;
    if (nesting[kind] > 0) atForks.push(nearest);
    else if (nesting[kind] < 0) nearest = atForks.pop() ?? nearest;
    else if (starts[kind] !== 0) nearest = valueOf((table.to = i)) ?? nearest;
  }
  values[(table.to = length)] = nearest;
}

/** Gives each place the result for the rest of its branch, with the side branches, but without what a `%` cuts off. */
function sweepFromTips(
  table: Table,
  { symbols, length, format: { alphabet } }: Word,
  starts: Int32Array,
  valueOf: ValueOf,
  { empty, combine }: typeof SUM,
): void {
  const [{ nesting }, cut] = [alphabet, alphabet.kindOf('%', 0)];
  const { values } = table;
  const beyondForks: number[] = [];
  values[length] = empty;
  for (let i = length - 1; i >= 0; i--) {
    const kind = symbols[i];
    values[i] = values[i + 1];
    if (nesting[kind] < 0) beyondForks.push(values[i]);
    if (nesting[kind] < 0 || kind === cut) values[i] = empty;
    else if (nesting[kind] > 0) values[i] = combine(values[i], beyondForks.pop() ?? empty);
    else if (starts[kind] !== 0) {
      table.from = i + 1;
      values[i] = combine(values[i], valueOf(i) ?? empty);
    }
  }
  table.from = 0;
}
