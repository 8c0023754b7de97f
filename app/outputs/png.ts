import { encode } from 'fast-png';
import { render } from '../picture/render.js';
import { sceneryOf } from '../scenery.js';
import type { Content, Result } from './output.js';

export async function png({ scenario, last, threads }: Result): Promise<Content> {
  const staging = scenario.plants.length === 1 ? scenario.plants[0].model.view.staging : undefined;
  const picture = await render(sceneryOf(scenario, last.plants), {
    threads,
    staging,
    sun: scenario.world.light?.sun,
  });
  return [encode({ ...picture, channels: 3 })];
}
