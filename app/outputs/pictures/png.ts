import { encode } from 'fast-png';
import type { Picture } from '../../picture/picture.js';
import { render } from '../../picture/render.js';
import type { Content, Result } from '../output.js';
import { picturedScenery, pictureOptionsOf } from './pictured.js';

export const png = async (result: Result): Promise<Content> =>
  encodePng(
    await render(await picturedScenery(result), {
      ...pictureOptionsOf(result),
      meanwhile: result.meanwhile,
    }),
  );

export const encodePng = (picture: Picture): Content => [encode({ ...picture, channels: 3 })];
