import { sunPositions } from '../../environment/light/sun.js';
import type { Scenario } from '../../scenarios/format/scenario.js';
import type { Wishes } from './setup.js';

export function wishesOf({ plants, world }: Scenario): Wishes {
  const suns = world.light?.sun ? sunPositions(world.light.sun) : [];
  return {
    staging: plants.length === 1 ? plants[0].model.view.staging : undefined,
    sun: suns.at(Math.floor(0.6 * suns.length)),
  };
}
