import { DEFAULT_LEAF } from '../drawing/leaf-shapes.js';
import { LIMITS } from '../word/limits.js';
import { Action } from './actions.js';
import type { KindTables } from './kind-tables.js';

/** What usually draws an organ. */
export const ORGAN_ACTIONS = [Action.Move, Action.Surface, Action.Blade, Action.ClosePolygon];

/** Past it, a guess that is too large would cost more than growing does. */
const MOST_NUMBERS = 2 ** 26;

/** About how much a word will draw, so that columns seldom grow. `counts` has the number of modules of each kind. */
export function expectedDrawing(
  counts: Int32Array,
  { actions, moves, surfaces }: KindTables,
): { organs: number; mesh: { coordinates: number; corners: number } } {
  const total = (weight: (kind: number) => number): number =>
    counts.reduce((sum, count, kind) => sum + (count && count * weight(kind)), 0);
  const organs = total((kind) =>
    Number(ORGAN_ACTIONS.includes(actions[kind]) && moves[kind] !== 'f' && moves[kind] !== 'g'),
  );
  const leaves = total((kind) => Number(actions[kind] === Number(Action.Surface)));
  const isNamed = (kind: number): boolean => leaves > 0 && surfaces[kind] !== DEFAULT_LEAF;
  const unnamed = Math.max(0, leaves - total((kind) => Number(isNamed(kind))));
  const numbersIn = (column: 'vertices' | 'triangles'): number =>
    Math.min(
      MOST_NUMBERS,
      unnamed * DEFAULT_LEAF[column].length +
        total((kind) => (isNamed(kind) ? surfaces[kind][column].length : 0)),
    );
  return {
    organs: Math.min(organs, LIMITS.organs),
    mesh: { coordinates: numbersIn('vertices'), corners: numbersIn('triangles') },
  };
}
