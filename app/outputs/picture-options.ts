import { sunPositions } from '../../environment/light/sun.js';
import type { PictureOptions } from '../picture/render.js';
import type { Result } from './output.js';

export function pictureOptionsOf({
  scenario: { plants, world },
  threads,
  size,
  camera,
}: Result): PictureOptions {
  const staging = plants.length === 1 ? plants[0].model.view.staging : undefined;
  const suns = world.light?.sun ? sunPositions(world.light.sun) : [];
  return { threads, staging, sun: suns.at(Math.floor(0.6 * suns.length)), size, camera };
}
