import * as z from 'zod';

const angles = z.strictObject({
  zenith: z.number().min(0).max(180).describe('Degrees from straight up.'),
  azimuth: z.number().default(180).describe('Degrees clockwise from north.'),
});

export const lightSchema = z.strictObject({
  sky: z
    .enum(['overcast', 'uniform', 'none'])
    .optional()
    .describe('Overcast if there is no sun, and otherwise none.'),
  sun: angles.optional(),
  diffuse: z
    .number()
    .min(0)
    .max(1)
    .default(0.3)
    .describe("The sky's share of the light, where there is a sun too."),
  rays: z
    .int()
    .min(1)
    .max(1e6)
    .default(32)
    .describe('For each query, and for each organ when light is measured.'),
});

export type LightSettings = z.output<typeof lightSchema>;
