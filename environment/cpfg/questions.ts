import type { CpfgColumns, QueryTable } from '../../protocol/conversation/messages.js';
import type { Communication } from './settings.js';

/** The ?E modules of one step. */
export type Questions = QueryTable & { cpfg: CpfgColumns };

/** An environmental program. It writes its answers over the `values`. */
export interface Program {
  answer(questions: Questions, step: number): void | Promise<void>;
  close?(): Promise<void>;
}

/** In the order in which they are sent. */
export const TURTLE_FIELDS = ['position', 'heading', 'left', 'up', 'lineWidth', 'scale'] as const;
export type TurtleField = (typeof TURTLE_FIELDS)[number];

export const CONVERSION = /%[-+ 0#]*\d*(?:\.(\d+))?l?([efg])/gi;
const SINGLE_DIGITS = 7;
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => 10 ** exponent);

export const widthOf = (field: TurtleField): number => (field === 'lineWidth' || field === 'scale' ? 1 : 3);

export const columnOf = (questions: Questions, field: TurtleField): Float32Array =>
  field === 'position' || field === 'heading' ? questions[field] : questions.cpfg[field];

export const parameterCount = ({ firstValue }: Questions, row: number): number =>
  firstValue[row + 1] - firstValue[row];

export const parameter = (questions: Questions, row: number, k: number): number =>
  k < parameterCount(questions, row) ? questions.values[questions.firstValue[row] + k] : 0;

export function followingOf({ cpfg }: Questions, row: number): { name: string; values: Float64Array } {
  return {
    name: cpfg.names[cpfg.following[row]],
    values: cpfg.values.subarray(cpfg.firstValue[row], cpfg.firstValue[row + 1]),
  };
}

/** The rows of the modules that have room for an answer. */
export const answerable = (questions: Questions): number[] =>
  [...questions.stem.keys()].filter((row) => parameterCount(questions, row) > 0);

/** As C's printf rounds, with ties to the even digit. */
function toDecimals(value: number, decimals: number): number {
  const factor = decimals >= 0 && decimals < POWERS_OF_TEN.length ? POWERS_OF_TEN[decimals] : 10 ** decimals;
  const nearest = Math.round(value * factor);
  return (nearest - value * factor === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest) / factor;
}

/** Parameters travel between cpfg and its programs with six digits. */
export const toDigits = (value: number, digits = 6): number =>
  Number.isFinite(value) && Math.abs(value) > 1e-200
    ? toDecimals(value, digits - 1 - Math.floor(Math.log10(Math.abs(value))))
    : value;

/** Leaves of the turtle what its formats let through. Models count on it: "%.0f" sorts points into layers. */
export function applyFormats(questions: Questions, { formats }: Communication): void {
  for (const field of TURTLE_FIELDS) {
    const column = columnOf(questions, field);
    const conversions = [...(formats[field] ?? '').matchAll(CONVERSION)];
    const width = widthOf(field);
    if (conversions.length === 0) {
      column.fill(0);
      continue;
    }
    for (let axis = 0; axis < width; axis++) {
      const precision = Number(conversions.at(axis)?.[1] ?? 6);
      const type = conversions.at(axis)?.[2].toLowerCase();
      const digits = type === 'e' ? precision + 1 : precision || 1;
      if (type && type !== 'f' && digits >= SINGLE_DIGITS) continue;
      for (let i = axis; i < column.length; i += width)
        column[i] = !type ? 0 : type === 'f' ? toDecimals(column[i], precision) : toDigits(column[i], digits);
    }
  }
}
