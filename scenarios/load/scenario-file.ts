import { openEdges } from '../../environment/shapes/closure.js';
import type { Shape } from '../../environment/shapes/shape.js';
import type { Obstacle, Pruning } from '../../environment/world.js';
import { inputError } from '../../protocol/common/failure.js';
import { pathFrom } from '../files/confinement.js';
import { validated } from '../files/validate.js';
import type { LocatedData, Path } from '../files/yaml-document.js';
import { Planter } from './plantings.js';
import type { Overrides, Scenario } from '../format/scenario.js';
import { scenarioSchema } from '../format/schema.js';
import { userServiceAt } from './user-services.js';

type NamedShape = Shape<{ file: string }>;

/** Checks a scenario, compiles its models and reads its meshes. Its paths are relative to `folder`. */
export async function resolveScenario(
  document: LocatedData,
  name: string,
  folder: string,
  overrides: Overrides,
): Promise<Scenario> {
  const data = validated(scenarioSchema, document);
  const plants = await new Planter(data, document, folder, overrides).plantings();
  data.pruning.forEach((form, i) => {
    const stray = form.plants?.findIndex((plant) => plant >= plants.length) ?? -1;
    if (stray < 0) return;
    const message = `there is no plant ${form.plants?.[stray]}: plants count from 0, and the last is ${plants.length - 1}`;
    throw inputError(message, document.locate(['pruning', i, 'plants', stray]));
  });

  const loadAll = (key: 'obstacles' | 'pruning'): Promise<Shape[]> =>
    Promise.all(data[key].map((shape, i) => withMeshes(shape as NamedShape, [key, i], document, folder)));
  const { light, soil, contact } = data;
  const world = {
    obstacles: (await loadAll('obstacles')) as Obstacle[],
    pruning: (await loadAll('pruning')) as Pruning[],
    light,
    soil,
    contact,
  };
  const warnings = [...new Set(plants.map(({ model }) => model))].flatMap((model) => model.warnings);
  const services = data.services.map(({ module, settings }, i) =>
    userServiceAt(
      pathFrom(folder, module),
      settings,
      overrides.allowCode,
      document.locate(['services', i, 'module']),
    ),
  );
  const [seed, bind] = [overrides.seed ?? data.seed, new Map(Object.entries(data.bind))];
  return {
    name,
    seed,
    plants,
    world,
    services,
    bind,
    environment: data.environment,
    source: { data, folder },
    warnings,
  };
}

/** Only an obstacle that is a mesh alone may be open. */
async function withMeshes(
  shape: NamedShape,
  path: Path,
  document: LocatedData,
  folder: string,
): Promise<Shape> {
  if ('of' in shape)
    return {
      ...shape,
      of: await Promise.all(
        shape.of.map((part, i) => withMeshes(part, [...path, 'of', i], document, folder)),
      ),
    };
  if (shape.shape !== 'mesh') return shape;
  const { readMesh } = await import('../meshes/read.js');
  const { file, ...rest } = shape;
  const namedAt = document.locate([...path, 'file']);
  const { vertices, triangles } = await readMesh(pathFrom(folder, file), namedAt);
  const mesh = { vertices: Float32Array.from(vertices), triangles };
  const open = path[0] === 'pruning' || path.length > 2 ? openEdges(mesh) : [];
  if (open.length === 0) return { ...rest, ...mesh };
  const [from, to] = open[0].map((point) => point.map((value) => Number(value.toPrecision(4))).join(', '));
  const hint = `one runs from (${from}) to (${to}); fill the holes in a mesh editor`;
  throw inputError(
    `${file} is not closed, so it has no inside: ${open.length} of its edges border a hole`,
    namedAt,
    hint,
  );
}
