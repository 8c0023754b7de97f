import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import type { Shape } from '../environment/shapes/shape.js';
import { openEdges } from '../environment/shapes/closure.js';
import type { Model } from '../plant/model.js';
import { inputError } from '../protocol/failure.js';
import { suggest } from '../protocol/suggestion.js';
import { builtinModels, findBuiltin, isBareName } from './builtins.js';
import { pathFrom } from './files/confinement.js';
import { validated } from './files/validate.js';
import type { LocatedData, Path } from './files/yaml-document.js';
import { checkSettable, loadModel } from './model-file.js';
import { DEFAULT_STEPS, type Overrides, type Planting, type Scenario } from './scenario.js';
import { type ScenarioData, scenarioSchema } from './schema.js';

type ShapeData = ScenarioData['obstacles'][number];

/** Checks a scenario, compiles its models and reads its meshes. Its paths are relative to `folder`. */
export async function resolveScenario(
  document: LocatedData,
  name: string,
  folder: string,
  overrides: Overrides,
): Promise<Scenario> {
  const data = validated(scenarioSchema, document);
  const plants = plantingsOf(data, document, folder, overrides);
  data.pruning.forEach((form, i) => {
    const stray = form.plants?.findIndex((plant) => plant >= plants.length) ?? -1;
    if (stray < 0) return;
    const message = `there is no plant ${form.plants?.[stray]}: plants count from 0, and the last is ${plants.length - 1}`;
    throw inputError(message, document.locate(['pruning', i, 'plants', stray]));
  });

  const loaded = async <S extends ShapeData>(
    shape: S,
    path: Path,
  ): Promise<Omit<S, keyof ShapeData | 'file'> & Shape> => {
    if (shape.shape !== 'mesh') return shape as S & Shape;
    const { readMesh } = await import('./meshes/read.js');
    const { file, ...rest } = shape as S & { file: string };
    const namedAt = document.locate([...path, 'file']);
    const { vertices, triangles } = await readMesh(pathFrom(folder, file), namedAt);
    const mesh = { vertices: Float32Array.from(vertices), triangles };
    const open = path[0] === 'pruning' ? openEdges(mesh) : [];
    if (open.length > 0) {
      const [from, to] = open[0].map((point) =>
        point.map((value) => Number(value.toPrecision(4))).join(', '),
      );
      const hint = `one runs from (${from}) to (${to}); fill the holes in a mesh editor`;
      throw inputError(
        `${file} is not closed, so it has no inside: ${open.length} of its edges border a hole`,
        namedAt,
        hint,
      );
    }
    return { ...rest, ...mesh } as S & Shape;
  };
  const world = {
    obstacles: await Promise.all(data.obstacles.map((shape, i) => loaded(shape, ['obstacles', i]))),
    pruning: await Promise.all(data.pruning.map((shape, i) => loaded(shape, ['pruning', i]))),
    light: data.light,
  };
  const warnings = [...new Set(plants.map(({ model }) => model))].flatMap((model) => model.warnings);
  return { name, seed: overrides.seed ?? data.seed, plants, world, warnings };
}

function plantingsOf(
  data: ScenarioData,
  document: LocatedData,
  folder: string,
  overrides: Overrides,
): Planting[] {
  const compiled = new Map<string, Model>();
  const plants = data.plants.map((plant, i): Planting => {
    const namedAt = document.locate(['plants', i, 'model']);
    const builtin = findBuiltin(builtinModels(), plant.model);
    const path = builtin?.path ?? pathFrom(folder, plant.model);
    if (isBareName(plant.model) && !existsSync(path)) {
      const names = builtinModels().map(({ name }) => name);
      throw inputError(
        `unknown model "${plant.model}"`,
        namedAt,
        suggest(plant.model, names) ?? 'give a path, or a name from "espalier list"',
      );
    }
    const own = Object.entries(plant.set).map(([name, value]): [string, string] => [
      name,
      String(typeof value === 'boolean' ? Number(value) : value),
    ]);
    const set = new Map([...own, ...(overrides.set ?? [])]);
    const view = plant.view && pathFrom(folder, plant.view);
    const colors = plant.colors ? [pathFrom(folder, plant.colors)] : undefined;
    const key = JSON.stringify([path, view, colors, ...set]);
    const model =
      compiled.get(key) ??
      loadModel({ path, view, colors, namedAt, overrides: set, maxModules: overrides.maxModules });
    compiled.set(key, model);
    for (const [name] of own)
      checkSettable(name, [model], document.locate(['plants', i, 'set', name], 'key'));
    const steps = overrides.steps ?? plant.steps ?? data.steps ?? model.derivationLength ?? DEFAULT_STEPS;
    return { name: parse(path).name, model, at: plant.at, steps };
  });
  for (const name of overrides.set?.keys() ?? []) checkSettable(name, [...compiled.values()]);
  return plants;
}
