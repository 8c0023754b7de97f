// What only ?E and ?Hinge tell the environment.

import { Column, type Table } from '../../protocol/common/column.js';
import type { CpfgColumns } from '../../protocol/conversation/messages.js';
import type { Word } from '../word/word.js';
import { commandLength } from '../word/command-names.js';
import type { Pose } from '../drawing/pose.js';
import { LEFT, UP } from '../drawing/pose-arithmetic.js';

export const CPFG_QUERIES = ['E', 'Hinge'];

export const CPFG_ROW = {
  left: new Float32Array(3),
  up: new Float32Array(3),
  lineWidth: new Float32Array(1),
  scale: new Float32Array(1),
};

export function addCpfgRow(table: Table<typeof CPFG_ROW>, pose: Pose, lineWidth: number): void {
  const row = table.addRow();
  const { columns } = table;
  pose.write(LEFT, columns.left, row);
  pose.write(UP, columns.up, row);
  columns.lineWidth[row] = lineWidth;
  columns.scale[row] = pose.scale;
}

/** Adds the module that follows each query. `offsets` has where the queries' own parameters start. */
export function cpfgColumns(
  turtle: typeof CPFG_ROW,
  word: Word,
  queries: Int32Array,
  offsets: Int32Array,
): CpfgColumns {
  const { symbols, parameters, format } = word;
  const { letters } = format.alphabet;
  const names = new Map<string, number>();
  const following = new Uint32Array(queries.length);
  const firstValue = new Uint32Array(queries.length + 1);
  const values = new Column(Float64Array, 2 * queries.length);
  for (let row = 0; row < queries.length; row++) {
    const next = queries[row] + 1;
    let name = next < word.length ? letters[symbols[next]] : '';
    const last = name === '@' ? next + commandLength(word, next, word.length) - 1 : next;
    for (let i = next + 1; i <= last; i++) name += letters[symbols[i]];
    if (!names.has(name)) names.set(name, names.size);
    following[row] = names.get(name) as number;
    const count = name ? format.arity[symbols[last]] : 0;
    const offset = offsets[row] + format.arity[symbols[queries[row]]];
    const first = values.extend(count);
    for (let k = 0; k < count; k++) values.data[first + k] = parameters[offset + k];
    firstValue[row + 1] = first + count;
  }
  return { ...turtle, following, names: [...names.keys()], firstValue, values: values.view() };
}
