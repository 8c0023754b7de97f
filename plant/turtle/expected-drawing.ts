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
  let organs = 0;
  let leaves = 0;
  const named = { leaves: 0, vertices: 0, triangles: 0 };
  for (let kind = 0; kind < counts.length; kind++) {
    const count = counts[kind];
    if (count === 0) continue;
    const action: Action = actions[kind];
    if (ORGAN_ACTIONS.includes(action) && moves[kind] !== 'f' && moves[kind] !== 'g') organs += count;
    if (action === Action.Surface) leaves += count;
    if (surfaces[kind] === DEFAULT_LEAF) continue;
    named.leaves += count;
    named.vertices += count * surfaces[kind].vertices.length;
    named.triangles += count * surfaces[kind].triangles.length;
  }
  const numbersIn = (column: 'vertices' | 'triangles'): number =>
    leaves &&
    Math.min(MOST_NUMBERS, Math.max(0, leaves - named.leaves) * DEFAULT_LEAF[column].length + named[column]);
  return {
    organs: Math.min(organs, LIMITS.organs),
    mesh: { coordinates: numbersIn('vertices'), corners: numbersIn('triangles') },
  };
}
