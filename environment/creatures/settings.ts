import * as z from 'zod';

export const creaturesSchema = z.strictObject({
  seconds: z.number().min(0.001).max(60).default(0.1).describe('That pass in each step.'),
  substep: z.number().min(1e-4).max(0.05).default(0.005).describe("The solver's time step, in seconds."),
  friction: z.number().min(0).max(10).default(0.8).describe("Coulomb's coefficient of the ground."),
  torque: z.number().min(0).max(1e6).default(5).describe('The most that a motor gives, in newton metres.'),
  motors: z.boolean().default(true).describe('Without them the joints are slack.'),
});

export type CreatureSettings = z.output<typeof creaturesSchema>;
