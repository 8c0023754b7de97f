import { DEFAULT_LEAF } from '../drawing/leaf-shapes.js';
import type { Surface } from '../drawing/surfaces.js';
import type { View } from '../view/view.js';
import type { Alphabet } from '../word/alphabet.js';
import { actionTable, declaredQuery } from './actions.js';

/** What each kind of module means to the turtle. */
export interface KindTables {
  actions: Int32Array;
  /** Its letter, or F if the view makes it draw. */
  moves: readonly string[];
  queries: readonly (string | undefined)[];
  /** The one that it names after a ~. */
  surfaces: readonly Surface[];
}

/** Those for a turtle that does not draw, and for one that does. A stand has thousands of walks in a step. */
const known = new WeakMap<Alphabet, { view: View; tables: KindTables[] }>();

export function kindTables(alphabet: Alphabet, view: View, draws: boolean): KindTables {
  const tables = known.get(alphabet)?.view === view ? (known.get(alphabet)?.tables ?? []) : [];
  known.set(alphabet, { view, tables });
  const { letters } = alphabet;
  return (tables[Number(draws)] ??= {
    actions: actionTable(alphabet, view, draws),
    moves: letters.map((letter) => (view.drawingLetters.has(letter) ? 'F' : letter)),
    queries: letters.map(declaredQuery),
    surfaces: letters.map((letter) => view.surfaces.get(letter) ?? DEFAULT_LEAF),
  });
}
