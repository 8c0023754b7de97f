import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { inputError } from '../../protocol/common/failure.js';
import { packageText } from '../../scenarios/files/package.js';
import { checkWritable, writeWhole } from '../outputs/write.js';

const SOURCES = new Map([
  ['shrub.l', 'scenarios/data/starter/shrub.l'],
  ['scenario.yaml', 'scenarios/data/starter/scenario.yaml'],
  ['scenario.schema.json', 'dist/scenario.schema.json'],
]);

export function create(folder: string): void {
  for (const name of SOURCES.keys()) {
    const path = join(folder, name);
    if (existsSync(path)) throw inputError(`${path} is there already`, undefined, 'name another folder');
    checkWritable(path);
  }
  for (const [name, source] of SOURCES) {
    writeWhole(join(folder, name), [packageText(source)]);
    console.log(join(folder, name));
  }
  console.error('Next, in that folder: espalier view scenario.yaml');
}
