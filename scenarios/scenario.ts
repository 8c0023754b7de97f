import type { World } from '../environment/world.js';
import type { Model } from '../plant/model.js';
import type { Diagnostic } from '../protocol/failure.js';
import type { Vector } from '../protocol/vector.js';

export interface Planting {
  /** The model's name. */
  name: string;
  model: Model;
  at: Vector;
  steps: number;
}

/** A scenario with its models compiled and its files read. A lone model is a scenario of one plant. */
export interface Scenario {
  name: string;
  seed: number;
  plants: Planting[];
  /** What is absent takes its default in the environment. */
  world: Pick<World, 'obstacles' | 'pruning'> & Partial<World>;
  warnings: Diagnostic[];
}

/** What a user may change without editing a file. */
export interface Overrides {
  steps?: number;
  seed?: number;
  /** Values for the models' #define names. */
  set?: ReadonlyMap<string, string>;
  maxModules?: number;
}

/** For a model that states no derivation length. Textbook figures take four to six steps. */
export const DEFAULT_STEPS = 4;
