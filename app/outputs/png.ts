import { encode } from 'fast-png';
import { type Picture, render } from '../picture/render.js';
import { sceneryOf } from '../scenery.js';
import type { Content, Result } from './output.js';
import { pictureOptionsOf } from './picture-options.js';

export const png = async (result: Result): Promise<Content> =>
  encodePng(await render(await sceneryOf(result.scenario, result.last), pictureOptionsOf(result)));

export const encodePng = (picture: Picture): Content => [encode({ ...picture, channels: 3 })];
