import type { NumberArray } from '../../../protocol/common/column.js';
import type { Kernel, ViewType } from './kernel.js';

/** Columns in the kernel's memory, one after another. */
export class KernelTable<Columns extends { [Name in keyof Columns]: NumberArray }> {
  /** In the order of the columns. */
  readonly addresses: number[] = [];
  private readonly start: number;
  private readonly end: number;

  /** `row` has room for one row, which gives each column its type and width. */
  constructor(
    private readonly kernel: Kernel,
    private readonly row: Columns,
    private readonly rows: number,
  ) {
    this.start = kernel.top;
    for (const name in row) this.addresses.push(kernel.reserve(row[name].byteLength * rows));
    this.end = kernel.top;
  }

  /** Its columns share one buffer. */
  copy(): Columns {
    const { row, rows, start, addresses } = this;
    const buffer = this.kernel.buffer.slice(start, this.end);
    const columns = { ...row };
    let column = 0;
    for (const name in row) {
      const type = row[name].constructor as ViewType<Columns[typeof name]>;
      columns[name] = new type(buffer, addresses[column++] - start, row[name].length * rows);
    }
    return columns;
  }
}
