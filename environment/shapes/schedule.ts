import * as z from 'zod';
import { mix, type Vector } from '../../protocol/geometry/vector.js';
import { type Placement, placement, point } from './shape.js';

const step = z.int().nonnegative();

export const scheduleKeys = {
  from: step.default(0).describe('The first step in which it is there.'),
  until: step.optional().describe('The last.'),
  moves: z
    .array(z.strictObject({ step, ...placement, at: point.optional() }))
    .refine(
      (moves) => moves.every((move, i) => i === 0 || move.step > moves[i - 1].step),
      'must be in the order of their steps',
    )
    .default([])
    .describe('Where it is at later steps. It moves evenly from each to the next.'),
};

export type Schedule = z.output<z.ZodObject<typeof scheduleKeys>>;

export const isPresent = (
  { from, until = Infinity }: Pick<Schedule, 'from' | 'until'>,
  step: number,
): boolean => step >= from && step <= until;

export const isInOrder = ({ from, until = Infinity }: Pick<Schedule, 'from' | 'until'>): boolean =>
  until >= from;

export const scaleOf = (scale: Placement['scale'] = 1): Vector =>
  typeof scale === 'number' ? [scale, scale, scale] : scale;

export function placementAt(shape: Placement & Schedule, step: number): Required<Placement> {
  let now = {
    step: shape.from,
    at: shape.at,
    rotate: shape.rotate ?? ([0, 0, 0] as Vector),
    scale: scaleOf(shape.scale),
  };
  for (const move of shape.moves) {
    const share = step >= move.step ? 1 : Math.max(0, (step - now.step) / (move.step - now.step)) || 0;
    now = {
      step: move.step,
      at: mix(now.at, move.at ?? now.at, share),
      rotate: mix(now.rotate, move.rotate ?? now.rotate, share),
      scale: mix(now.scale, scaleOf(move.scale ?? now.scale), share),
    };
    if (share < 1) break;
  }
  return now;
}
