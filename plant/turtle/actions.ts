import { HEADING, LEFT, UP } from '../drawing/pose-arithmetic.js';
import { AIM_COMMANDS } from '../word/aim-commands.js';
import { type Alphabet, CUT_MARK } from '../word/alphabet.js';
import { subsystemChange } from '../word/command-names.js';
import { BLADE, OPTICS } from '../word/leaf-commands.js';
import { TISSUE_COMMANDS } from '../word/tissue-commands.js';
import type { View } from '../view/view.js';

/** What the turtle does for a kind of module. Those from Query on matter only when it draws, and from Optics on they are the pen's. */
export enum Action {
  None,
  Move,
  TurnLeft,
  TurnRight,
  PitchDown,
  PitchUp,
  RollLeft,
  RollRight,
  TurnAround,
  Push,
  Pop,
  Question,
  At,
  Aim,
  RollLevel,
  Surface,
  Elasticity,
  EnterSystem,
  LeaveSystem,
  Cut,
  CutMark,
  Query,
  Tissue,
  Blade,
  Optics,
  Widen,
  Narrow,
  NextColor,
  PreviousColor,
  OpenPolygon,
  Corner,
  ClosePolygon,
}

/** The axis that turns, the one that it turns toward, and the angle's sign. */
export interface Rotation {
  turning: number;
  toward: number;
  sign: number;
}

export const ROTATIONS: ReadonlyMap<Action, Rotation> = new Map([
  [Action.TurnLeft, { turning: HEADING, toward: LEFT, sign: 1 }],
  [Action.TurnRight, { turning: HEADING, toward: LEFT, sign: -1 }],
  [Action.TurnAround, { turning: HEADING, toward: LEFT, sign: 1 }],
  [Action.PitchDown, { turning: HEADING, toward: UP, sign: 1 }],
  [Action.PitchUp, { turning: HEADING, toward: UP, sign: -1 }],
  [Action.RollRight, { turning: LEFT, toward: UP, sign: 1 }],
  [Action.RollLeft, { turning: LEFT, toward: UP, sign: -1 }],
]);

const ACTIONS = new Map([
  ...[...'FfGg'].map((letter): [string, Action] => [letter, Action.Move]),
  ...Object.entries({
    '+': Action.TurnLeft,
    '-': Action.TurnRight,
    '&': Action.PitchDown,
    '^': Action.PitchUp,
    '\\': Action.RollLeft,
    '/': Action.RollRight,
    '|': Action.TurnAround,
    '[': Action.Push,
    ']': Action.Pop,
    '?': Action.Question,
    '@': Action.At,
    '~': Action.Surface,
    _: Action.Elasticity,
    '%': Action.Cut,
    [CUT_MARK]: Action.CutMark,
    ...Object.fromEntries([...TISSUE_COMMANDS.keys()].map((command) => [command, Action.Tissue])),
    ...Object.fromEntries([...AIM_COMMANDS.keys()].map((command) => [command, Action.Aim])),
    [BLADE]: Action.Blade,
    [OPTICS]: Action.Optics,
    '#': Action.Widen,
    '!': Action.Narrow,
    ';': Action.NextColor,
    ',': Action.PreviousColor,
    '{': Action.OpenPolygon,
    '.': Action.Corner,
    '}': Action.ClosePolygon,
  }),
]);

/** The name of a declared query such as ?Light, without its question mark. */
export const declaredQuery = (letter: string): string | undefined =>
  letter.length > 1 && letter.startsWith('?') ? letter.slice(1) : undefined;

export function actionTable(alphabet: Alphabet, view: View, draws: boolean): Int32Array {
  return alphabet.table((letter, arity) => {
    if (letter === '$' && view.isTextbook) return Action.RollLevel;
    const change = subsystemChange(letter, arity);
    if (change !== 0) return change > 0 ? Action.EnterSystem : Action.LeaveSystem;
    if (view.drawingLetters.has(letter)) return Action.Move;
    const action = declaredQuery(letter) ? Action.Query : (ACTIONS.get(letter) ?? Action.None);
    if (action === Action.Cut && view.drawsPastCut) return Action.None;
    return draws || action < Action.Query ? action : Action.None;
  });
}
