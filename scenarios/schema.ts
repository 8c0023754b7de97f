import * as z from 'zod';
import { lightSchema } from '../environment/light/settings.js';
import { point, shapeSchema } from '../environment/shapes/shape.js';
import { pruningKeys } from '../environment/world.js';

const steps = z
  .int()
  .min(0)
  .max(2 ** 31 - 1);
const meshFile = {
  file: z.string().min(1).describe('An OBJ, STL, PLY or glTF file, relative to the scenario.'),
};

const plant = z.strictObject({
  model: z.string().min(1).describe("A built-in model's name, or a path relative to the scenario."),
  view: z.string().min(1).optional().describe("The model's view file."),
  colors: z.string().min(1).optional().describe('A colour map (.map) or materials (.mat).'),
  at: point.default([0, 0, 0]),
  set: z
    .record(z.string(), z.union([z.number(), z.string(), z.boolean()]))
    .default({})
    .describe("Values for the model's #define names."),
  steps: steps.optional().describe('When this plant stops growing.'),
});

export const scenarioSchema = z.strictObject({
  description: z.string().optional(),
  steps: steps.optional().describe("By default each plant takes its model's derivation length."),
  seed: z
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .default(0),
  plants: z.array(plant).min(1),
  obstacles: z.array(shapeSchema({}, meshFile)).default([]),
  pruning: z
    .array(shapeSchema(pruningKeys, meshFile))
    .default([])
    .describe('What grows outside these is cut.'),
  light: lightSchema.prefault({}),
});

/** A scenario as a file or a program writes it. */
export type ScenarioInput = z.input<typeof scenarioSchema>;
export type ScenarioData = z.output<typeof scenarioSchema>;
