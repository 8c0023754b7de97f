import type { PlantObject } from './scene/plant-object.js';
import type { RunHistory } from './run-history.js';

/** The step that is on the screen. */
export interface Shown {
  history: RunHistory;
  step: number;
  plants: PlantObject[];
  /** For each plant, once it has been asked for and measured. */
  light?: Float32Array[];
  /** It was asked for in vain. */
  lacksLight?: boolean;
}

export interface Picked {
  plant: number;
  organ: number;
}
