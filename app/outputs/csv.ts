import { stringify } from 'csv-stringify/sync';
import { DECIMAL } from '../../protocol/common/decimal.js';
import type { Content } from './output.js';
import { decimal, linesOf } from './text.js';

export type Cell = number | string | undefined;

const NUMBER = new RegExp(`^${DECIMAL}$`);

const numberText = (value: number): string => (Number.isInteger(value) ? String(value) : decimal(value));

/** Text that a spreadsheet would run as a formula gets a quote in front. The library's option would give one to negative numbers too. */
const defused = (text: string): string =>
  /^[=+\-@\t\r]/.test(text) && !NUMBER.test(text) ? `'${text}` : text;

const cellText = (cell: Cell): string => (typeof cell === 'number' ? numberText(cell) : defused(cell ?? ''));

const isBare = (cell: Cell): boolean => typeof cell !== 'string' || /^[\w.+-]*$/.test(cell);

export function* csv(header: readonly string[], rows: Iterable<Cell[]>): Content {
  yield* csvRows([[...header]]);
  yield* csvRows(rows);
}

export const csvRows = (rows: Iterable<Cell[]>): Generator<string> => linesOf(rowTexts(rows));

/** The library is slow, and a large table's rows seldom have anything to quote. */
function* rowTexts(rows: Iterable<Cell[]>): Generator<string> {
  for (const row of rows) {
    const texts = row.map(cellText);
    yield row.every(isBare) ? texts.join() : stringify([texts], { eof: false });
  }
}
