import { extname, join, resolve } from 'node:path';
import { inputError } from '../../protocol/failure.js';
import { suggest } from '../../protocol/suggestion.js';
import type { Format, Result } from './output.js';
import { checkWritable, writeToStream, writeWhole } from './write.js';

export const STANDARD_OUTPUT = '-';

export interface OutputFlags {
  out?: string[];
  organs?: string;
  /** False after --no-output. */
  output: boolean;
}

export interface Output {
  path: string;
  format: Format;
  isDefault?: boolean;
}

const WORD: Format = {
  name: 'word',
  needs: [],
  content: async (result) => (await import('./word.js')).words(result),
};
const ORGANS: Format = {
  name: 'organs',
  needs: ['geometry', 'light'],
  content: async (result) => (await import('./tables.js')).organTable(result),
};

const FORMATS = new Map<string, Format>([
  [
    '.png',
    {
      name: 'picture',
      needs: ['geometry'],
      content: async (result) => (await import('./png.js')).png(result),
    },
  ],
  [
    '.glb',
    { name: 'mesh', needs: ['geometry'], content: async (result) => (await import('./glb.js')).glb(result) },
  ],
  [
    '.csv',
    {
      name: 'metrics',
      needs: ['geometry', 'metrics', 'light'],
      content: async (result) => (await import('./tables.js')).metricsTable(result),
    },
  ],
  [
    '.json',
    {
      name: 'light',
      needs: ['geometry', 'balance'],
      content: ({ last }) => Promise.resolve([`${JSON.stringify(last.lightReport, null, 2)}\n`]),
    },
  ],
  ['.str', WORD],
  ['.txt', WORD],
]);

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
  if (output && outputs.length === 0) {
    for (const file of [`${name}.png`, `${name}.glb`, 'metrics.csv']) {
      outputs.push({ path: join('out', name, file), format: formatOf(file), isDefault: true });
    }
  }
  outputs.forEach(({ path }, i) => {
    if (outputs.slice(0, i).some((other) => resolve(other.path) === resolve(path)))
      throw inputError(`${path} is named for two outputs`);
    if (resolve(path) === resolve(input)) throw inputError(`${path} is the input, and would be overwritten`);
    if (path !== STANDARD_OUTPUT) checkWritable(path);
  });
  return outputs;
}

function formatOf(path: string): Format {
  const extension = extname(path).toLowerCase();
  const format = FORMATS.get(extension);
  if (format) return format;
  const known = [...FORMATS.keys()];
  const cause = extension ? `the extension ${extension} is unknown` : 'it has no extension';
  throw inputError(
    `cannot write ${path}: ${cause}`,
    undefined,
    suggest(extension, known) ?? `the formats are ${known.join(', ')}`,
  );
}

export async function writeOutput({ path, format }: Output, result: Result): Promise<void> {
  const content = await format.content(result);
  if (path === STANDARD_OUTPUT) await writeToStream(process.stdout, content);
  else writeWhole(path, content);
}
