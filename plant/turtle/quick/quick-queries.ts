// The tables that the kernel fills for a walk's queries. kernel/census.ts and queries.ts give the layouts.

import type { Image } from '../../word/image.js';
import { CPFG_QUERIES, CPFG_ROW } from '../cpfg-columns.js';
import { QUERY_ROW, type QueryRows, type TurtleAnswer } from '../queries.js';
import type { Kernel } from './kernel.js';
import { KernelTable } from './kernel-table.js';

const TABLE_WORDS = 16;
const ANSWER_BYTES = 40;
const VALUES_ROW = { values: new Float64Array(1) };

export class QuickQueries {
  private readonly tables;
  private readonly address: number;
  private readonly answers: number;

  /** `counts` has, for each name, its rows and their values. */
  constructor(
    private readonly kernel: Kernel,
    private readonly image: Image,
    names: readonly string[],
    counts: Int32Array,
    private readonly answerCount: number,
  ) {
    this.address = kernel.reserve(4 * TABLE_WORDS * names.length);
    this.answers = kernel.reserve(ANSWER_BYTES * answerCount);
    this.tables = names
      .map((name, number) => ({ name, number, rows: counts[2 * number] }))
      .filter(({ rows }) => rows > 0)
      .map(({ name, number, rows }) => ({
        name,
        number,
        places: new KernelTable(kernel, QUERY_ROW, rows),
        values: new KernelTable(kernel, VALUES_ROW, counts[2 * number + 1]),
        cpfg: CPFG_QUERIES.includes(name) ? new KernelTable(kernel, CPFG_ROW, rows) : undefined,
      }));
  }

  /** Once there is room. */
  prepare(): void {
    const { kernel, address } = this;
    for (const { number, places, values, cpfg } of this.tables)
      kernel
        .view(Uint32Array, address + 4 * TABLE_WORDS * number, TABLE_WORDS)
        .fill(0)
        .set([...places.addresses, ...values.addresses, ...(cpfg?.addresses ?? [])]);
    kernel.calls.setQueries(address, this.answers);
  }

  /** In the order in which the turtle first met them. */
  rows(): QueryRows[] {
    const all = this.tables.map(({ name, places, values, cpfg }): QueryRows => {
      const columns = places.copy();
      const { module, offset } = columns;
      const offsets = this.sourceOffsets();
      if (offsets) for (let row = 0; row < module.length; row++) offset[row] = offsets[module[row]];
      return { name, columns, values: values.copy().values, cpfg: cpfg?.copy() };
    });
    return all.sort((a, b) => a.columns.module[0] - b.columns.module[0]);
  }

  /** Fills ?P, ?H, ?L and ?U in the source, and lists them if they are `moved` by a body. */
  answer(moved: boolean): TurtleAnswer[] {
    const { kernel, answers, answerCount } = this;
    const answered: TurtleAnswer[] = [];
    if (answerCount === 0) return answered;
    const { word, source, origins } = this.image;
    const numbers = kernel.view(Float64Array, answers, 5 * answerCount);
    const words = kernel.view(Int32Array, answers, 10 * answerCount);
    const offsets = this.sourceOffsets();
    for (let at = 0; at < numbers.length; at += 5) {
      const index = words[2 * at + 6];
      const offset = offsets && origins ? offsets[origins[index]] : words[2 * at + 7];
      const count = Math.min(3, word.format.arity[word.symbols[index]]);
      for (let k = 0; k < count; k++) source.parameters[offset + k] = numbers[at + k];
      if (!moved) continue;
      const drawn = [numbers[at], numbers[at + 1], numbers[at + 2]] as const;
      answered.push({ offset, count, stem: words[2 * at + 8], drawn, isPoint: words[2 * at + 9] === 0 });
    }
    return answered;
  }

  /** Only if they differ from the image's. */
  private sourceOffsets(): Int32Array | undefined {
    return this.image.origins && this.image.source.indexed().offsets;
  }
}
