import * as z from 'zod';
import { isInOrder } from '../shapes/schedule.js';
import { length, point } from '../shapes/shape.js';

const step = z.int().nonnegative();
const span = {
  from: step.default(0).describe('The first step.'),
  until: step.optional().describe('The last.'),
};

const wind = z
  .strictObject({
    speed: z.number().min(0).max(200).describe('In m/s.'),
    azimuth: z.number().default(270).describe('Where it blows from, in degrees clockwise from north.'),
    ...span,
  })
  .refine(isInOrder, 'has "until" before "from"');

const tie = z
  .strictObject({
    plant: z.int().nonnegative().default(0).describe('Counted from 0.'),
    near: point.describe('The tie takes the stem that is nearest to this.'),
    to: point.optional().describe('Where it holds that point of the stem.'),
    along: z
      .tuple([point, point])
      .refine(([a, b]) => a.some((value, axis) => value !== b[axis]), 'needs two different points')
      .optional()
      .describe('A wire, along which the stem is led from the first point toward the second as it grows.'),
    spacing: length.default(0.2).describe('The length of stem between its ties to a wire.'),
    ...span,
  })
  .refine(({ to, along }) => !to !== !along, 'needs either "to" or "along"')
  .refine(isInOrder, 'has "until" before "from"');

export const GRAVITY = 9.81;

/** None has a default here, so that a world without them is one that every environment of protocol 1 takes. */
export const bodyKeys = {
  gravity: z.number().min(0).max(1000).optional().describe(`In m/s². By default ${GRAVITY}.`),
  wind: z
    .union([wind, z.array(wind)])
    .optional()
    .describe('Of a list, the last whose steps fit blows.'),
  ties: z.array(tie).optional(),
};

export type WindSettings = z.output<typeof wind>;
export type TieSettings = z.output<typeof tie>;
