import { once } from 'node:events';
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { inputError, RunError } from '../../protocol/failure.js';
import { reasonOf } from '../../scenarios/files/text.js';
import type { Content } from './output.js';

export function checkWritable(path: string): void {
  try {
    if (existsSync(path) && statSync(path).isDirectory()) throw new Error('it is a folder');
    if (existsSync(path)) return accessSync(path, constants.W_OK);
    let folder = dirname(resolve(path));
    while (!existsSync(folder)) folder = dirname(folder);
    if (!statSync(folder).isDirectory()) throw new Error(`${folder} is not a folder`);
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw inputError(`cannot write ${path}: ${reasonOf(error)}`);
  }
}

/** The file appears whole or not at all, and an older one stays until then. */
export function writeWhole(path: string, content: Content): void {
  // A pipe or a device cannot be replaced, only written to.
  const isSpecial = existsSync(path) && !statSync(path).isFile();
  const target = existsSync(path) && !isSpecial ? realpathSync(path) : path;
  const draft = isSpecial ? target : join(dirname(target), `.${basename(target)}.${process.pid}.part`);
  try {
    mkdirSync(dirname(target), { recursive: true });
    const file = openSync(draft, 'w');
    try {
      for (const piece of content) writeFileSync(file, piece);
    } finally {
      closeSync(file);
    }
    if (!isSpecial) renameSync(draft, target);
  } catch (error) {
    if (!isSpecial && existsSync(draft)) rmSync(draft);
    throw error instanceof RunError
      ? error
      : new RunError('output', `cannot write ${path}: ${reasonOf(error)}`);
  }
}

export async function writeToStream(stream: NodeJS.WritableStream, content: Content): Promise<void> {
  for (const piece of content) if (!stream.write(piece)) await once(stream, 'drain');
}
