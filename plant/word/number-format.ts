// Numbers as C's printf writes them, since cpfg's words and models' output are made that way.

/** JavaScript rounds an exact tie away from zero, and C to the even digit. */
function evenTies(value: number, round: (value: number) => string, exactly: string): string {
  const isTie = /[02468]\.?50{24}(?:e|$)/.test(exactly);
  return round(isTie ? value * (1 - Number.EPSILON) : value);
}

function fixed(value: number, decimals: number): string {
  if (value >= 1e21) return BigInt(value).toString() + (decimals > 0 ? '.'.padEnd(decimals + 1, '0') : '');
  return evenTies(value, (near) => near.toFixed(decimals), value.toFixed(decimals + 25));
}

function exponential(value: number, decimals: number): string {
  const mayTie = value.toExponential(decimals + 1).includes('5e');
  const round = (near: number): string => near.toExponential(decimals);
  return (mayTie ? evenTies(value, round, value.toExponential(decimals + 25)) : round(value)).replace(
    /e(.)(\d)$/,
    'e$10$2',
  );
}

/** `%g` */
export function general(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  if (value < 0 || Object.is(value, -0)) return `-${general(-value, digits)}`;
  if (Number.isInteger(value) && value < 10 ** digits) return String(value);
  const scientific = exponential(value, digits - 1);
  const exponent = Number(scientific.slice(scientific.indexOf('e') + 1));
  if (exponent < -4 || exponent >= digits) return scientific.replace(/\.0*e|(\.\d*?)0+e/, '$1e');
  return digits <= 15
    ? String(Number(scientific))
    : fixed(value, digits - 1 - exponent).replace(/\.0*$|(\.\d*?)0+$/, '$1');
}

const CONVERSION = /%([-+ 0#]*)(\d{0,3})(?:\.(\d{0,2}))?[lLh]*([a-zA-Z%])/g;
const MAX_DECIMALS = 70;

export function formatText(format: string, values: readonly number[]): string {
  let next = 0;
  return format.replace(
    CONVERSION,
    (_, flags: string, width: string, precision: string | undefined, type: string) => {
      if (type === '%') return '%';
      const value = values[next++] ?? 0;
      const digits = convert(
        Math.abs(value),
        type,
        precision === undefined ? 6 : Math.min(Number(precision), MAX_DECIMALS),
      );
      const negative = /[diu]/.test(type) ? value <= -1 : value < 0 || Object.is(value, -0);
      const sign = negative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
      if (flags.includes('-')) return (sign + digits).padEnd(Number(width));
      if (flags.includes('0')) return sign + digits.padStart(Number(width) - sign.length, '0');
      return (sign + digits).padStart(Number(width));
    },
  );
}

function convert(magnitude: number, type: string, precision: number): string {
  if (!Number.isFinite(magnitude)) return general(magnitude);
  if (/[diu]/.test(type)) return fixed(Math.trunc(magnitude), 0);
  const lower = type.toLowerCase();
  const text =
    lower === 'f'
      ? fixed(magnitude, precision)
      : lower === 'e'
        ? exponential(magnitude, precision)
        : general(magnitude, precision || 1);
  return type === lower ? text : text.toUpperCase();
}
