import * as z from 'zod';
import { counted } from '../../plant/word/limits.js';
import { Random } from '../../plant/rewrite/random.js';
import { inputError, type Location } from '../../protocol/common/failure.js';

export const MAX_TREATMENTS = 10_000;

const range = z
  .strictObject({
    from: z.number(),
    to: z.number(),
    step: z.number().positive().optional(),
    count: z.int().min(2).optional(),
  })
  .refine(({ from, to }) => to >= from, 'ends before it starts')
  .refine(({ step, count }) => !(step && count), 'can have "step" or "count", not both');

export const factorSchema = z.union([z.array(z.unknown()).min(1), range]);
type Factor = z.output<typeof factorSchema>;
type PlaceOf = (factor: string) => Location | undefined;

/** So that 0.1 + 0.2 is written 0.3. */
const tidy = (value: number): number => Number(value.toPrecision(12));

/** For each treatment, the value of each factor. */
export function treatmentsOf(
  factors: Record<string, Factor>,
  design: 'factorial' | { latin: number },
  seed: number,
  placeOf: PlaceOf,
): unknown[][] {
  const entries = Object.entries(factors);
  if (design !== 'factorial') {
    const random = Random.seeded(seed);
    const columns = entries.map(([name, factor]) =>
      stratified(factor, levelsOf(factor, placeOf(name)), design.latin, random),
    );
    return Array.from({ length: design.latin }, (_, i) => columns.map((column) => column[i]));
  }
  return entries.reduce<unknown[][]>(
    (treatments, [name, factor]) => {
      const levels = levelsOf(factor, placeOf(name));
      if (!levels)
        throw inputError('in a factorial design a range needs a "step" or a "count"', placeOf(name));
      checkCount(treatments.length * levels.length, placeOf(name));
      return treatments.flatMap((earlier) => levels.map((level) => [...earlier, level]));
    },
    [[]],
  );
}

function checkCount(count: number, place?: Location): void {
  if (count > MAX_TREATMENTS)
    throw inputError(`the experiment is past the limit of ${counted(MAX_TREATMENTS)} treatments`, place);
}

/** Undefined for a continuous range. */
function levelsOf(factor: Factor, place?: Location): unknown[] | undefined {
  if (Array.isArray(factor)) return factor;
  const { from, to, count } = factor;
  const step = factor.step ?? (count && (to - from) / (count - 1));
  if (step === undefined) return undefined;
  const length = count ?? Math.floor(tidy((to - from) / step)) + 1;
  checkCount(length, place);
  return Array.from({ length }, (_, i) => tidy(from + i * step));
}

/** One value from each of `count` equal shares of the factor, in a random order (McKay, Beckman and Conover, 1979). */
function stratified(factor: Factor, levels: unknown[] | undefined, count: number, random: Random): unknown[] {
  const shares = Array.from({ length: count }, (_, i) => ({
    share: (i + random.uniform()) / count,
    rank: random.uniform(),
  }));
  const { from, to } = factor as z.output<typeof range>;
  return shares
    .sort((a, b) => a.rank - b.rank)
    .map(({ share }) =>
      levels
        ? levels[Math.floor(share * levels.length)]
        : Number((from + share * (to - from)).toPrecision(7)),
    );
}
