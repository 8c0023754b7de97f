import { dirname, join, parse } from 'node:path';
import { plainName } from '../text.js';

/** An OBJ file cannot quote the names of the files beside it. */
const beside = (objPath: string, ending: string): string =>
  join(dirname(objPath), `${plainName(parse(objPath).name).replace(/^-/, '_')}${ending}`);

export const materialsPathOf = (objPath: string): string => beside(objPath, '.mtl');

export const texturePathOf = (objPath: string, index: number): string =>
  beside(objPath, `.texture${index + 1}.png`);
