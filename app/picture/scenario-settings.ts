import { sunPositions } from '../../environment/light/sun.js';
import { Terrain } from '../../environment/terrain/terrain.js';
import type { Scenario } from '../../scenarios/format/scenario.js';
import type { PictureSettings } from './setup.js';

export function pictureSettingsOf({ plants, world }: Scenario): PictureSettings {
  const suns = world.light?.sun ? sunPositions(world.light.sun) : [];
  return {
    display: plants.length === 1 ? plants[0].model.view.display : undefined,
    terrain: world.terrain && Terrain.of(world.terrain),
    sun: suns.at(Math.floor(0.6 * suns.length)),
  };
}
