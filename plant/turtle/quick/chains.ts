import type { Word } from '../../word/word.js';

const SAMPLE_MODULES = 4096;
/** A pair of kinds is chained if the second follows this share of the first's modules. */
const LEAST_SHARE = 0.4;

/** Every kind once, in lists where each kind is the one that usually follows the one before it in this word. */
export function usualChains({ symbols, length, format }: Word): number[][] {
  const kinds = format.arity.length;
  const totals = new Int32Array(kinds);
  const pairs = new Map<number, number>();
  for (let i = 1; i < Math.min(length, SAMPLE_MODULES); i++) {
    const pair = symbols[i - 1] * kinds + symbols[i];
    totals[symbols[i - 1]]++;
    pairs.set(pair, (pairs.get(pair) ?? 0) + 1);
  }
  const chainOf = Array.from({ length: kinds }, (_, kind) => [kind]);
  for (const [pair, count] of [...pairs].sort((a, b) => b[1] - a[1])) {
    const [first, second] = [Math.floor(pair / kinds), pair % kinds];
    const [head, tail] = [chainOf[first], chainOf[second]];
    if (head === tail || head.at(-1) !== first || tail[0] !== second || count < LEAST_SHARE * totals[first])
      continue;
    for (const kind of tail) (chainOf[kind] = head).push(kind);
  }
  return [...new Set(chainOf)];
}
