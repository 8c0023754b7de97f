// Loading hundreds of small modules takes longer than a typical run. So each script that starts a process or a
// thread is replaced by a bundle of itself. The library stays as tsc wrote it, and shares its users' RxJS.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { LEAN_LIBRARIES } from './portable.js';

/** Those of a family share their chunks. Its `core` is what nearly every start loads. */
const FAMILIES = [
  {
    programs: ['app/cli.ts', 'app/sweep/job-thread.ts', 'app/viewer/runner.ts'],
    core: 'app/commands/run.ts',
  },
  { programs: ['environment/node-process.ts'], core: 'environment/environment.ts' },
  { programs: ['environment/tracing/node-worker.ts'] },
];
const CHUNKS = 'dist/bundle';
/** What most runs load. Other dependencies are imported from where npm put them. */
const BUNDLED = ['cannon-es', 'commander', 'earcut', 'rxjs', 'three', 'three-mesh-bvh', 'yaml', 'zod'];
/** For libraries that are CommonJS. */
const REQUIRE =
  "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);";

const staticImports = (inputs, file, found = new Set()) => {
  found.add(file);
  for (const { path, kind, external } of inputs[file].imports)
    if (kind === 'import-statement' && !external && !found.has(path)) staticImports(inputs, path, found);
  return found;
};

/**
 * esbuild makes a chunk for each set of modules that the same entries reach, and Node takes a millisecond to load each.
 * So every module that is loaded on demand imports the core, which makes one chunk of it.
 */
function oneCore(core, { inputs }) {
  const members = staticImports(inputs, core);
  const lazy = Object.values(inputs)
    .flatMap(({ imports }) => imports)
    .filter(({ path, kind, external }) => kind === 'dynamic-import' && !external && !members.has(path));
  const importers = new Set(lazy.map(({ path }) => resolve(path)));
  const onLoad = ({ path }) =>
    importers.has(path)
      ? { contents: `import ${JSON.stringify(resolve(core))};${readFileSync(path, 'utf8')}`, loader: 'ts' }
      : undefined;
  return { name: 'one core', setup: (builder) => builder.onLoad({ filter: /\.ts$/ }, onLoad) };
}

async function bundleFamily({ programs, core }) {
  const plain = await bundle(programs);
  return core ? bundle(programs, [oneCore(core, plain.metafile)]) : plain;
}

function bundle(entryPoints, plugins = []) {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  return build({
    entryPoints,
    plugins,
    outbase: '.',
    outdir: 'dist',
    chunkNames: 'bundle/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
    mainFields: ['module', 'main'],
    alias: {
      rxjs: './node_modules/rxjs/dist/esm/index.js',
      ...LEAN_LIBRARIES,
    },
    banner: { js: REQUIRE },
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 120,
    legalComments: 'none',
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
}

/** Gives the files that went into the bundles. */
export async function bundlePrograms() {
  const families = await Promise.all(FAMILIES.map(bundleFamily));
  const outputFiles = families.flatMap((family) => family.outputFiles);
  mkdirSync(CHUNKS, { recursive: true });
  const current = new Set(outputFiles.map(({ path }) => path));
  for (const name of readdirSync(CHUNKS))
    if (!current.has(resolve(CHUNKS, name))) rmSync(resolve(CHUNKS, name));
  // A file that has not changed is left alone, as a running program may be reading it.
  for (const { path, text } of outputFiles)
    if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
  return families.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}
