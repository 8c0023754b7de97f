import * as z from 'zod';
import { lightSchema } from './light/settings.js';
import { loadedMesh, loadedShape, shapeSchema } from './shapes/shape.js';

export const pruningKeys = {
  every: z.int().positive().default(1).describe('Clip at every step whose number is a multiple of this.'),
  plants: z
    .array(z.int().nonnegative())
    .optional()
    .describe('The plants to clip, counted from 0. All, if absent.'),
};

/** The surroundings of the plants, as the environment is sent them. */
export const worldSchema = z.strictObject({
  obstacles: z.array(loadedShape).default([]),
  pruning: z.array(shapeSchema(pruningKeys, loadedMesh)).default([]),
  light: lightSchema.prefault({}),
});

export type World = z.output<typeof worldSchema>;
export type Pruning = World['pruning'][number];
