import { grown } from '../../protocol/column.js';
import { closeBranch, closeLoneBranches, newIndex } from '../rewrite/word-index.js';
import type { Word } from '../rewrite/word.js';
import type { View } from '../view/view.js';
import { Action } from './actions.js';
import { TURTLE_QUERIES } from './command-names.js';
import { angleCache, slotOf } from './pose.js';

const SAVED_NUMBERS = 12;

/** Whether the model only moves, turns, branches and asks. A plant that answers itself has never been cut. */
export const isPlain = (actions: Int32Array): boolean =>
  actions.every((action) => action <= Number(Action.Question) || action === Number(Action.CutMark));

/**
 * Answers ?P, ?H, ?L and ?U as the turtle would, with Pose's arithmetic in local variables, which is twice as fast.
 * It indexes the word on the way, since the next step's contexts will want that.
 */
// prettier-ignore
export function walkPlainly(word: Word, actions: Int32Array, { angle, scale }: View): void {
  const { symbols, parameters, length } = word;
  const { arity, alphabet } = word.format;
  const vectorAsked = alphabet.table((letter) => TURTLE_QUERIES.indexOf(letter));
  const index = newIndex(length);
  const { offsets, partner } = index;
  let stack = new Float64Array(64 * SAVED_NUMBERS);
  let x = 0, y = 0, z = 0, hx = 0, hy = 1, hz = 0, lx = -1, ly = 0, lz = 0, ux = 0, uy = 0, uz = -1;
  let top = 0, open = -1, end = 0;
  for (let i = 0; i < length; i++) {
    const kind = symbols[i];
    const p = end;
    offsets[i + 1] = end += arity[kind];
    const action: Action = actions[kind];
    if (action === Action.None) continue;
    if (action === Action.Move) {
      const stride = end > p ? parameters[p] * scale : scale;
      x += stride * hx;
      y += stride * hy;
      z += stride * hz;
    } else if (action <= Action.TurnAround) {
      const isReversed = action === Action.TurnRight || action === Action.PitchUp || action === Action.RollLeft;
      const degrees = action === Action.TurnAround ? 180 : end > p ? parameters[p] : angle;
      const slot = slotOf(isReversed ? -degrees : degrees);
      const cos = angleCache[slot + 1], sin = angleCache[slot + 2];
      const ax = hx, ay = hy, az = hz, bx = lx, by = ly, bz = lz;
      if (action === Action.RollLeft || action === Action.RollRight) {
        lx = cos * bx + sin * ux; ly = cos * by + sin * uy; lz = cos * bz + sin * uz;
        ux = cos * ux - sin * bx; uy = cos * uy - sin * by; uz = cos * uz - sin * bz;
      } else if (action === Action.PitchDown || action === Action.PitchUp) {
        hx = cos * ax + sin * ux; hy = cos * ay + sin * uy; hz = cos * az + sin * uz;
        ux = cos * ux - sin * ax; uy = cos * uy - sin * ay; uz = cos * uz - sin * az;
      } else {
        hx = cos * ax + sin * bx; hy = cos * ay + sin * by; hz = cos * az + sin * bz;
        lx = cos * bx - sin * ax; ly = cos * by - sin * ay; lz = cos * bz - sin * az;
      }
    } else if (action === Action.Push) {
      partner[i] = open;
      open = i;
      if (top === stack.length) stack = grown(stack, 0);
      stack[top] = x; stack[top + 1] = y; stack[top + 2] = z;
      stack[top + 3] = hx; stack[top + 4] = hy; stack[top + 5] = hz;
      stack[top + 6] = lx; stack[top + 7] = ly; stack[top + 8] = lz;
      stack[top + 9] = ux; stack[top + 10] = uy; stack[top + 11] = uz;
      top += SAVED_NUMBERS;
    } else if (action === Action.Pop) {
      open = closeBranch(partner, open, i);
      if (top === 0) continue;
      top -= SAVED_NUMBERS;
      x = stack[top]; y = stack[top + 1]; z = stack[top + 2];
      hx = stack[top + 3]; hy = stack[top + 4]; hz = stack[top + 5];
      lx = stack[top + 6]; ly = stack[top + 7]; lz = stack[top + 8];
      ux = stack[top + 9]; uy = stack[top + 10]; uz = stack[top + 11];
    } else if (i + 1 < length && vectorAsked[symbols[i + 1]] >= 0) {
      const vector = vectorAsked[symbols[++i]];
      const count = arity[symbols[i]];
      offsets[i + 1] = end += count;
      if (count > 0) parameters[p] = vector === 0 ? x : vector === 1 ? hx : vector === 2 ? lx : ux;
      if (count > 1) parameters[p + 1] = vector === 0 ? y : vector === 1 ? hy : vector === 2 ? ly : uy;
      if (count > 2) parameters[p + 2] = vector === 0 ? z : vector === 1 ? hz : vector === 2 ? lz : uz;
    }
  }
  closeLoneBranches(partner, open, length);
  word.index ??= index;
}
