import { PNG } from 'pngjs';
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

const RGB = 2;
/** With zlib's usual settings and no filter, a plant's picture is both the smallest and among the quickest. */
const PACKING = { filterType: 0, deflateLevel: 6, deflateStrategy: 0 };

export const encodePng = (picture: Picture): Content => [
  PNG.sync.write(picture as PNG, { colorType: RGB, inputColorType: RGB, inputHasAlpha: false, ...PACKING }),
];
