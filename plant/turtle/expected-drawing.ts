import { DEFAULT_LEAF } from '../drawing/leaf-shapes.js';
import type { View } from '../view/view.js';
import { LIMITS } from '../word/limits.js';
import { Action } from './actions.js';

/** What usually draws an organ. */
export const ORGAN_ACTIONS = [Action.Move, Action.Surface, Action.Blade, Action.ClosePolygon];

/** Past it, a guess that is too large would cost more than growing does. */
const MOST_NUMBERS = 2 ** 26;

/** About how much a word will draw, so that columns seldom grow. `counts` has the number of modules of each kind. */
export function expectedDrawing(
  letters: readonly string[],
  counts: Int32Array,
  actions: Int32Array,
  view: View,
): { organs: number; mesh: { coordinates: number; corners: number } } {
  const total = (weight: (letter: string, action: Action) => number): number =>
    counts.reduce((sum, count, kind) => sum + (count && count * weight(letters[kind], actions[kind])), 0);
  const organs = total((letter, action) =>
    Number(ORGAN_ACTIONS.includes(action) && !isUndrawn(letter, view)),
  );
  const surfaces = total((_, action) => Number(action === Action.Surface));
  const unnamed = Math.max(0, surfaces - total((letter) => Number(view.surfaces.has(letter))));
  const numbersIn = (column: 'vertices' | 'triangles'): number =>
    Math.min(
      MOST_NUMBERS,
      surfaces &&
        unnamed * DEFAULT_LEAF[column].length +
          total((letter) => view.surfaces.get(letter)?.[column].length ?? 0),
    );
  return {
    organs: Math.min(organs, LIMITS.organs),
    mesh: { coordinates: numbersIn('vertices'), corners: numbersIn('triangles') },
  };
}

const isUndrawn = (letter: string, { drawingLetters }: View): boolean =>
  (letter === 'f' || letter === 'g') && !drawingLetters.has(letter);
