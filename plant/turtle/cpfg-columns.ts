import { Column, concatenated, Table } from '../../protocol/common/column.js';
import type { CpfgColumns } from '../../protocol/conversation/messages.js';
import type { Word } from '../word/word.js';
import { commandLength } from '../word/command-names.js';
import type { Pose } from '../drawing/pose.js';
import { LEFT, UP } from '../drawing/pose-arithmetic.js';

const ROW = {
  left: new Float32Array(3),
  up: new Float32Array(3),
  lineWidth: new Float32Array(1),
  scale: new Float32Array(1),
  following: new Uint32Array(1),
  lastValue: new Uint32Array(1),
};

/** Collects what only ?E tells the environment. */
export class CpfgCollector {
  private readonly names = new Map<string, number>();
  private readonly values: Column<Float64Array>;
  private readonly table: Table<typeof ROW>;

  constructor(expected: number) {
    this.table = new Table(ROW, expected);
    this.values = new Column(Float64Array, 2 * expected);
  }

  /** `next` is the module after the query, and `offset` is where its parameters start. */
  add(word: Word, next: number, offset: number, pose: Pose, lineWidth: number): void {
    const { symbols, format } = word;
    const { letters } = format.alphabet;
    let name = next < word.length ? letters[symbols[next]] : '';
    const last = name === '@' ? next + commandLength(word, next, word.length) - 1 : next;
    for (let i = next + 1; i <= last; i++) name += letters[symbols[i]];
    if (!this.names.has(name)) this.names.set(name, this.names.size);
    const count = name ? format.arity[symbols[last]] : 0;
    const first = this.values.extend(count);
    for (let k = 0; k < count; k++) this.values.data[first + k] = word.parameters[offset + k];

    const row = this.table.addRow();
    const { columns } = this.table;
    pose.write(LEFT, columns.left, row);
    pose.write(UP, columns.up, row);
    columns.lineWidth[row] = lineWidth;
    columns.scale[row] = pose.scale;
    columns.following[row] = this.names.get(name) as number;
    columns.lastValue[row] = first + count;
  }

  finish(): CpfgColumns {
    const { lastValue, ...columns } = this.table.view();
    return {
      ...columns,
      names: [...this.names.keys()],
      firstValue: concatenated(Uint32Array, [[0], lastValue]),
      values: this.values.view(),
    };
  }
}
