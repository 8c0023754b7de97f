import { Column, concatenated, ScratchArray, setVector, Table } from '../../protocol/common/column.js';
import type { QueryTable } from '../../protocol/conversation/messages.js';
import type { Vector } from '../../protocol/geometry/vector.js';
import { moduleOf } from '../word/image.js';
import type { Word } from '../word/word.js';
import { commandLength } from '../word/command-names.js';
import { Action } from './actions.js';
import { addCpfgRow, CPFG_QUERIES, CPFG_ROW, cpfgColumns } from './cpfg-columns.js';
import type { Pose } from '../drawing/pose.js';
import { HEADING, POSITION } from '../drawing/pose-arithmetic.js';
import type { Pen } from '../drawing/pen.js';

/** A table for the environment, and where in the word its rows came from. */
export interface Asked {
  table: QueryTable;
  module: Int32Array;
  /** Where each row's parameters start. */
  offset: Int32Array;
}

/** What the turtle wrote into a ?P, ?H, ?L or ?U, which a body then moves. */
export interface TurtleAnswer {
  offset: number;
  count: number;
  stem: number;
  drawn: Vector;
  isPoint: boolean;
}

/** They mean nothing at a point, so they look for the next organ. */
export const ORGAN_QUERIES = ['Absorbed', 'Photosynthesis', 'Hinge', 'Twist'];

export const QUERY_ROW = {
  position: new Float32Array(3),
  heading: new Float32Array(3),
  stem: new Int32Array(1),
  sweepStart: new Float32Array(3),
  sweepEnd: new Float32Array(3),
  sweepRadius: new Float32Array(1),
  lastValue: new Uint32Array(1),
  module: new Int32Array(1),
  offset: new Int32Array(1),
};

/** What a walk found at the query modules of one name. */
export interface QueryRows {
  name: string;
  columns: typeof QUERY_ROW;
  values: Float64Array;
  cpfg?: typeof CPFG_ROW;
}

/** Collects the query modules of one name. */
export class QueryCollector {
  private readonly values: Column<Float64Array>;
  private readonly table: Table<typeof QUERY_ROW>;
  private readonly cpfg: Table<typeof CPFG_ROW> | undefined;

  constructor(
    private readonly name: string,
    expected: number,
  ) {
    this.table = new Table(QUERY_ROW, expected);
    this.values = new Column(Float64Array, expected);
    this.cpfg = CPFG_QUERIES.includes(name) ? new Table(CPFG_ROW, expected) : undefined;
  }

  add(word: Word, module: number, offset: number, pose: Pose, { stem, sweep, inPixels, width }: Pen): void {
    const row = this.table.addRow();
    const { columns } = this.table;
    pose.write(POSITION, columns.position, row);
    pose.write(HEADING, columns.heading, row);
    columns.stem[row] = stem;
    setVector(columns.sweepStart, row, sweep?.start ?? pose.position);
    setVector(columns.sweepEnd, row, sweep?.end ?? pose.position);
    columns.sweepRadius[row] = inPixels ? 0 : (sweep?.radius ?? 0);
    const count = word.format.arity[word.symbols[module]];
    const first = this.values.extend(count);
    for (let k = 0; k < count; k++) this.values.data[first + k] = word.parameters[offset + k];
    columns.lastValue[row] = first + count;
    columns.module[row] = module;
    columns.offset[row] = offset;
    if (this.cpfg) addCpfgRow(this.cpfg, pose, width);
  }

  finish(): QueryRows {
    return {
      name: this.name,
      columns: this.table.view(),
      values: this.values.view(),
      cpfg: this.cpfg?.view(),
    };
  }
}

/** `origins` has, for each organ, the module of the word that drew it. */
export function askedOf(
  all: readonly QueryRows[],
  origins: Int32Array,
  word: Word,
  actions: Int32Array,
): Asked[] {
  if (all.length === 0) return [];
  const { first, count } = organsByModule(origins, word.length);
  return all.map(({ name, columns, values, cpfg }) => {
    const { module, offset, position, heading, stem, sweepStart, sweepEnd, sweepRadius } = columns;
    const looksAhead = ORGAN_QUERIES.includes(name);
    const firstOrgan = new Int32Array(module.length);
    const organCount = new Uint32Array(module.length);
    for (let row = 0; row < module.length; row++) {
      const next = looksAhead ? nextToDraw(word, module[row], actions, count) : module[row] + 1;
      firstOrgan[row] = first[next];
      organCount[row] = count[next];
    }
    const firstValue = concatenated(Uint32Array, [[0], columns.lastValue]);
    const table: QueryTable = {
      name,
      position,
      heading,
      stem,
      sweepStart,
      sweepEnd,
      sweepRadius,
      firstOrgan,
      organCount,
      firstValue,
      values,
    };
    if (cpfg) table.cpfg = cpfgColumns(cpfg, word, module, offset);
    return { table, module, offset };
  });
}

/** Passes over other queries and the turtle's commands, but not out of the query's branch. */
function nextToDraw(word: Word, query: number, actions: Int32Array, organCounts: Uint32Array): number {
  const { symbols, length } = word;
  let index = query + 1;
  for (let depth = 0; index < length && organCounts[index] === 0;) {
    const action: Action = actions[symbols[index]];
    depth += word.format.alphabet.nesting[symbols[index]];
    if (depth < 0 || action === Action.None || action === Action.Blade || symbols[index] === symbols[query])
      break;
    index += action === Action.At || action === Action.Question ? commandLength(word, index, length) : 1;
  }
  return index;
}

const [FIRST_ORGANS, ORGAN_COUNTS] = [new ScratchArray(Int32Array), new ScratchArray(Uint32Array)];

/** The result is good until the next call. */
export function organsByModule(
  origins: Int32Array,
  wordLength: number,
): { first: Int32Array; count: Uint32Array } {
  const first = FIRST_ORGANS.filled(wordLength + 1, -1);
  const count = ORGAN_COUNTS.filled(wordLength + 1, 0);
  for (let organ = 0; organ < origins.length; organ++) {
    const module = moduleOf(origins[organ]);
    if (count[module]++ === 0) first[module] = organ;
  }
  return { first, count };
}
