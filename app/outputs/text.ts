const CHARACTERS_PER_PIECE = 1 << 20;
const MOST_EXACT_SCALE = 1e22;

/** Gathers lines into pieces that are worth a write. */
export function* linesOf(lines: Iterable<string>): Generator<string> {
  let piece = '';
  for (const line of lines) {
    piece += `${line}\n`;
    if (piece.length < CHARACTERS_PER_PIECE) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

/** Geometry and light are held in 32 bits, so further digits would be noise. */
export function decimal(value: number): string {
  const size = Math.abs(value);
  let scale = 1;
  while (size * scale < 1e6 && scale < MOST_EXACT_SCALE) scale *= 10;
  const scaled = size * scale;
  const digits = Math.round(scaled);
  // Arithmetic gives what `toPrecision` does with less work, unless rounding errors could decide.
  const isPlain = scaled >= 1e6 && scaled < 1e7 && Math.abs(scaled - digits) < 0.4999;
  return String(isPlain ? (Math.sign(value) * digits) / scale : Number(value.toPrecision(7)));
}

/** Beyond this many metres from the origin, 7 digits or 32 bits no longer hold a hundredth of a millimetre. */
export const FAR_METRES = 100;

/** A place in the scene, which may be at map coordinates. */
export const coordinate = (value: number): string =>
  Math.abs(value) < FAR_METRES ? decimal(value) : String(Number(value.toFixed(6)));

export const coordinates = (values: readonly number[]): string => values.map(coordinate).join(' ');

export const decimals = (values: readonly number[]): string => values.map(decimal).join(' ');

/** A name as one word, for formats that have no way to quote. */
export const plainName = (name: string): string => name.replace(/[^\p{L}\p{N}_.-]+/gu, '_');
