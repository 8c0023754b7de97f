import { once } from 'node:events';
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { inputError, RunError } from '../../protocol/common/failure.js';
import { reasonOf } from '../../scenarios/files/text.js';
import type { Content, OutputFile } from './output.js';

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
export const writeWhole = (path: string, content: Content): void => writeTogether([{ path, content }]);

/** No file appears until all are whole. */
export function writeTogether(files: readonly OutputFile[]): void {
  const drafts: { path: string; draft: string; target: string }[] = [];
  let current = '';
  try {
    for (const { path, content } of files) {
      current = path;
      // A pipe or a device cannot be replaced, only written to.
      const isSpecial = existsSync(path) && !statSync(path).isFile();
      const target = existsSync(path) && !isSpecial ? realpathSync(path) : path;
      // A process id would not do: containers that share a disk have the same ones.
      const draft = isSpecial
        ? target
        : join(dirname(target), `.${basename(target)}.${crypto.randomUUID()}.part`);
      if (!isSpecial) drafts.push({ path, draft, target });
      mkdirSync(dirname(target), { recursive: true });
      const file = openSync(draft, 'w');
      try {
        for (const piece of content) writeFileSync(file, piece);
        // Otherwise a power cut could leave the new name on an empty file.
        if (!isSpecial) fsyncSync(file);
      } finally {
        closeSync(file);
      }
    }
    for (const { path, draft, target } of drafts) {
      current = path;
      renameSync(draft, target);
    }
  } catch (error) {
    for (const { draft } of drafts) if (existsSync(draft)) rmSync(draft);
    throw error instanceof RunError
      ? error
      : new RunError('output', `cannot write ${current}: ${reasonOf(error)}`);
  }
}

export async function writeToStream(stream: NodeJS.WritableStream, content: Content): Promise<void> {
  for (const piece of content) if (!stream.write(piece)) await once(stream, 'drain');
}
