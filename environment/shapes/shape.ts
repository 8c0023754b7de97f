import * as z from 'zod';

const coordinate = z.number().min(-1e7).max(1e7);
export const point = z.tuple([coordinate, coordinate, coordinate]);
const length = z.number().positive().max(1e7);

const placement = {
  at: point.default([0, 0, 0]).describe("A sphere's centre; the middle of the base of every other shape."),
};

/**
 * The shapes, each with the keys of `extra` besides its own. `mesh` says where a mesh comes from: a scenario
 * names a file, and the environment is sent its triangles.
 */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- zod infers it
export function shapeSchema<Extra extends z.ZodRawShape, Source extends z.ZodRawShape>(
  extra: Extra,
  mesh: Source,
) {
  const common = { ...placement, ...extra };
  return z.discriminatedUnion('shape', [
    z.strictObject({ shape: z.literal('sphere'), radius: length, ...common }),
    z.strictObject({ shape: z.literal('box'), size: z.tuple([length, length, length]), ...common }),
    z.strictObject({ shape: z.literal('cylinder'), radius: length, height: length, ...common }),
    z.strictObject({ shape: z.literal('cone'), radius: length, height: length, ...common }),
    z.strictObject({ shape: z.literal('mesh'), ...mesh, ...common }),
  ]);
}

export const loadedMesh = { vertices: z.instanceof(Float32Array), triangles: z.instanceof(Uint32Array) };

export const loadedShape = shapeSchema({}, loadedMesh);
export type Shape = z.output<typeof loadedShape>;
export type Primitive = Exclude<Shape, { shape: 'mesh' }>;
