import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inputError } from '../../protocol/failure.js';
import { checkWritable, writeWhole } from '../outputs/write.js';

/** Relative to this file's place in dist/. */
const SOURCES = new Map([
  ['shrub.l', '../../../scenarios/starter/shrub.l'],
  ['scenario.yaml', '../../../scenarios/starter/scenario.yaml'],
  ['scenario.schema.json', '../../scenario.schema.json'],
]);

export function create(folder: string): void {
  for (const name of SOURCES.keys()) {
    const path = join(folder, name);
    if (existsSync(path)) throw inputError(`${path} is there already`, undefined, 'name another folder');
    checkWritable(path);
  }
  for (const [name, source] of SOURCES) {
    writeWhole(join(folder, name), [readFileSync(new URL(source, import.meta.url))]);
    console.log(join(folder, name));
  }
  console.error('Next, in that folder: espalier view scenario.yaml');
}
