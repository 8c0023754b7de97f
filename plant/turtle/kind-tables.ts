import { DEFAULT_LEAF } from '../drawing/leaf-shapes.js';
import type { Surface } from '../drawing/surfaces.js';
import type { View } from '../view/view.js';
import type { Alphabet } from '../word/alphabet.js';
import { Action, actionTable, declaredQuery, type Rotation, ROTATIONS } from './actions.js';
import { AT_COMMANDS, type Command } from './at-commands.js';
import { ORGAN_QUERIES } from './queries.js';

/** What each kind of module means to the turtle. */
export interface KindTables {
  actions: Int32Array;
  /** Of those that turn by their parameter or by the view's angle. */
  rotations: readonly (Rotation | undefined)[];
  /** Its letter, or F if the view makes it draw. */
  moves: readonly string[];
  queries: readonly (string | undefined)[];
  /** Whether it is a query about the next organ. */
  looksAhead: readonly boolean[];
  /** The one that it names after an @. */
  commands: readonly (Command | undefined)[];
  /** The one that it names after a ~. */
  surfaces: readonly Surface[];
}

/** Those for a turtle that does not draw, and for one that does. A stand has thousands of walks in a step. */
const known = new WeakMap<Alphabet, { view: View; tables: KindTables[] }>();

export function kindTables(alphabet: Alphabet, view: View, draws: boolean): KindTables {
  let own = known.get(alphabet);
  if (own?.view !== view) known.set(alphabet, (own = { view, tables: [] }));
  return (own.tables[Number(draws)] ??= tablesOf(alphabet, view, draws));
}

function tablesOf(alphabet: Alphabet, view: View, draws: boolean): KindTables {
  const { letters } = alphabet;
  const actions = actionTable(alphabet, view, draws);
  return {
    actions,
    rotations: Array.from(actions, (action: Action) =>
      action === Action.TurnAround ? undefined : ROTATIONS.get(action),
    ),
    moves: letters.map((letter) => (view.drawingLetters.has(letter) ? 'F' : letter)),
    queries: letters.map(declaredQuery),
    looksAhead: letters.map((letter) => ORGAN_QUERIES.includes(declaredQuery(letter) ?? '')),
    commands: letters.map((letter) => AT_COMMANDS.get(letter)),
    surfaces: letters.map((letter) => view.surfaces.get(letter) ?? DEFAULT_LEAF),
  };
}
