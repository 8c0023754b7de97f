import { basename, dirname } from 'node:path';
import type { SourceFile } from '../plant/language/source.js';
import { compileModel, type Model, type ModelOptions } from '../plant/model.js';
import { inputError, type Location } from '../protocol/failure.js';
import { suggest } from '../protocol/suggestion.js';
import { isWithin, pathFrom } from './files/confinement.js';
import { reading, sourceFileAt } from './files/text.js';

export interface ModelRequest extends Omit<ModelOptions, 'include'> {
  path: string;
  /** Where a scenario names the model. */
  namedAt?: Location;
}

export function loadModel({ path, namedAt, ...options }: ModelRequest): Model {
  const include = (name: string, from: SourceFile): SourceFile => {
    const included = pathFrom(dirname(from.name), name);
    if (!isWithin(dirname(path), included)) throw new Error("it is outside the model's folder");
    return sourceFileAt(included);
  };
  return compileModel(reading(path, namedAt, sourceFileAt), { ...options, include });
}

/** A value for a name that no model defines is a mistake. */
export function checkSettable(name: string, models: readonly Model[], setAt?: Location): void {
  const known = new Set(models.flatMap(({ macroNames }) => [...macroNames]));
  if (known.has(name)) return;
  const owner = models.length === 1 ? `${basename(models[0].program.file)} has no` : 'no model has a';
  throw inputError(`cannot set ${name}: ${owner} #define of that name`, setAt, suggest(name, known));
}
