import { stringify } from 'csv-stringify/sync';
import type { Content } from './output.js';

export type Cell = number | string | undefined;

const ROWS_PER_PIECE = 10_000;

/** Geometry and light are held in 32 bits, so further digits would be noise. */
const numberText = (value: number): string =>
  String(Number.isInteger(value) ? value : Number(value.toPrecision(7)));

/** Text that a spreadsheet would run as a formula gets a quote in front. The library's option would give one to negative numbers too. */
const defused = (text: string): string => (/^[=+\-@\t\r]/.test(text) ? `'${text}` : text);

export function* csv(header: readonly string[], rows: Iterable<Cell[]>): Content {
  const options = { cast: { number: numberText, string: defused } };
  let piece: Cell[][] = [[...header]];
  for (const row of rows) {
    if (piece.push(row) < ROWS_PER_PIECE) continue;
    yield stringify(piece, options);
    piece = [];
  }
  yield stringify(piece, options);
}
