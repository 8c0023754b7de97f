import { extname, join, resolve } from 'node:path';
import { inputError } from '../../protocol/failure.js';
import { suggest } from '../../protocol/suggestion.js';
import type { Format, Result } from './output.js';
import { materialsPathOf } from './obj-paths.js';
import { checkWritable, type OutputFile, writeTogether, writeToStream, writeWhole } from './write.js';

export const STANDARD_OUTPUT = '-';

export interface OutputFlags {
  out?: string[];
  organs?: string;
  /** False after --no-output. */
  output: boolean;
}

/** A format whose file refers to others beside it. */
export interface FileSet extends Omit<Format, 'content'> {
  /** Those that are always written. */
  companions(path: string): string[];
  files(result: Result, path: string): Promise<OutputFile[]>;
}

export interface Output {
  path: string;
  format: Format | FileSet;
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

const FORMATS = new Map<string, Format | FileSet>([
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
    '.html',
    {
      name: 'page',
      needs: ['geometry', 'metrics', 'light', 'page'],
      content: async (result) => (await import('./html.js')).html(result),
    },
  ],
  [
    '.gif',
    {
      name: 'animation',
      needs: ['geometry', 'history'],
      content: async (result) => (await import('./gif.js')).gif(result),
    },
  ],
  [
    '.svg',
    {
      name: 'figure',
      needs: ['geometry'],
      content: async (result) => (await import('./svg.js')).svg(result),
    },
  ],
  [
    '.obj',
    {
      name: 'mesh',
      needs: ['geometry'],
      companions: (path) => [materialsPathOf(path)],
      files: async (result, path) => (await import('./obj.js')).objFiles(result, path),
    },
  ],
  [
    '.ply',
    {
      name: 'mesh',
      needs: ['geometry', 'light'],
      content: async (result) => (await import('./ply.js')).ply(result),
    },
  ],
  [
    '.stl',
    { name: 'mesh', needs: ['geometry'], content: async (result) => (await import('./stl.js')).stl(result) },
  ],
  [
    '.can',
    {
      name: 'canopy',
      needs: ['geometry'],
      content: async (result) => (await import('./can.js')).can(result),
    },
  ],
  [
    '.mtg',
    {
      name: 'topology',
      needs: ['geometry', 'light'],
      content: async (result) => (await import('./mtg.js')).mtg(result),
    },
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

function formatOf(path: string): Format | FileSet {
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
  if ('files' in format) return writeTogether(await format.files(result, path));
  const content = await format.content(result);
  if (path === STANDARD_OUTPUT) await writeToStream(process.stdout, content);
  else writeWhole(path, content);
}
