import { encode } from 'fast-png';
import { sunPositions } from '../../environment/light/sun.js';
import { type Picture, render } from '../picture/render.js';
import { sceneryOf } from '../scenery.js';
import type { Content, Result } from './output.js';

export async function png({ scenario, last, threads, size, camera }: Result): Promise<Content> {
  const { plants, world } = scenario;
  const staging = plants.length === 1 ? plants[0].model.view.staging : undefined;
  const suns = world.light?.sun ? sunPositions(world.light.sun) : [];
  const sun = suns.at(Math.floor(0.6 * suns.length));
  return encodePng(await render(await sceneryOf(scenario, last), { threads, staging, sun, size, camera }));
}

export const encodePng = (picture: Picture): Content => [encode({ ...picture, channels: 3 })];
