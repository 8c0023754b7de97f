import { join, resolve } from 'node:path';
import { inputError } from '../../protocol/common/failure.js';
import { formatOf, ORGANS, WORD } from './formats.js';
import type { FileSet, Format, Result } from './output.js';
import { checkWritable, writeTogether, writeToStream, writeWhole } from './write.js';

export const STANDARD_OUTPUT = '-';

export interface OutputFlags {
  out?: string[];
  organs?: string;
  /** False after --no-output. */
  output: boolean;
}

export interface Output {
  path: string;
  format: Format | FileSet;
  isDefault?: boolean;
}

export const usesDefaults = ({ out = [], organs, output }: OutputFlags): boolean =>
  output && out.length === 0 && organs === undefined;

/** The files to write. Whatever can be seen to fail is refused now, before the run. */
export function planOutputs(
  { out = [], organs, output }: OutputFlags,
  name: string,
  input: string,
): Output[] {
  const outputs: Output[] = out.map((path) => ({
    path,
    format: path === STANDARD_OUTPUT ? WORD : formatOf(path),
  }));
  if (organs !== undefined) outputs.push({ path: organs, format: ORGANS });
  if (!output && outputs.length > 0) throw inputError('--no-output cannot go with --out or --organs');
  if (usesDefaults({ out, organs, output })) {
    for (const file of [`${name}.png`, `${name}.glb`, `${name}.html`, 'metrics.csv']) {
      outputs.push({ path: join('out', name, file), format: formatOf(file), isDefault: true });
    }
  }
  const paths = outputs.flatMap(({ path, format }) => [
    path,
    ...('files' in format ? format.companions(path) : []),
  ]);
  paths.forEach((path, i) => {
    if (paths.slice(0, i).some((other) => resolve(other) === resolve(path)))
      throw inputError(`${path} is named for two outputs`);
    if (resolve(path) === resolve(input)) throw inputError(`${path} is the input, and would be overwritten`);
    if (path !== STANDARD_OUTPUT) checkWritable(path);
  });
  return outputs;
}

export async function writeOutput({ path, format }: Output, result: Result): Promise<void> {
  if ('files' in format) return writeTogether(await format.files(result, path));
  const content = await format.content(result);
  if (path === STANDARD_OUTPUT) await writeToStream(process.stdout, content);
  else writeWhole(path, content);
}
