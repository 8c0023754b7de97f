// Bundles that work far from the package's folder: in a browser, and inside a user's own bundle for Node.
// A file named node-X has a twin web-X or embedded-X where it needs one, and what the package has as files is embedded.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';

const TWINS = { browser: ['web-', 'embedded-'], node: ['embedded-'] };
const BUILTIN_FOLDERS = ['builtin', 'gallery', 'models', 'experiments', 'crop', 'starter'];
const BINARIES = {
  kernel: 'dist/environment/kernel.wasm',
  turtle: 'dist/plant/turtle.wasm',
  math: 'dist/environment/math.wasm',
  draco: 'node_modules/draco3dgltf/draco_decoder_gltf.wasm',
};

/** As ES modules, and in many files, libraries lose the parts that we do not use. */
export const LEAN_LIBRARIES = {
  three: './node_modules/three/src/Three.js',
  'three/addons': './node_modules/three/examples/jsm',
};

const PLATFORMS = {
  browser: {
    target: 'es2023',
    alias: { ...LEAN_LIBRARIES, 'node:path': 'pathe', pngjs: 'pngjs/browser.js' },
    inject: ['build/buffer.js'],
    define: { 'process.env': '{}' },
  },
  node: { target: 'node20', mainFields: ['module', 'main'], alias: LEAN_LIBRARIES },
};

const builtinTexts = () =>
  Object.fromEntries(
    BUILTIN_FOLDERS.flatMap((folder) =>
      readdirSync(`scenarios/data/${folder}`).map((name) => `${folder}/${name}`),
    )
      .filter((path) => !path.endsWith('.js'))
      .map((path) => [path, readFileSync(`scenarios/data/${path}`, 'utf8')]),
  );

function embedding(platform, inputs) {
  const contentOf = async (name) => {
    if (name === 'builtins') return { contents: JSON.stringify(builtinTexts()), loader: 'json' };
    if (name in BINARIES) return { contents: readFileSync(BINARIES[name]), loader: 'binary' };
    if (name === 'schema') return { contents: readFileSync('dist/scenario.schema.json'), loader: 'json' };
    return { contents: await scriptOf(name.replace('script/', ''), platform, inputs), loader: 'text' };
  };
  return {
    name: 'embedding',
    setup(bundler) {
      bundler.onResolve({ filter: /^\..*\/node-[\w-]+\.js$/ }, ({ path, importer }) => {
        const twins = TWINS[platform].map((prefix) =>
          resolve(join(dirname(importer), path.replace(/node-([\w-]+)\.js$/, `${prefix}$1.ts`))),
        );
        const twin = importer.endsWith('.ts') && twins.find(existsSync);
        return twin ? { path: twin } : undefined;
      });
      // Libraries name these for when they find themselves in Node.
      if (platform === 'browser')
        bundler.onResolve({ filter: /^(node:)?(fs|path)$/ }, ({ importer }) =>
          importer.includes('node_modules') ? { path: 'nothing', namespace: 'nothing' } : undefined,
        );
      bundler.onLoad({ filter: /./, namespace: 'nothing' }, () => ({ contents: '' }));
      bundler.onResolve({ filter: /^embedded:/ }, ({ path }) => ({
        path: path.slice('embedded:'.length),
        namespace: 'embedded',
      }));
      bundler.onLoad({ filter: /./, namespace: 'embedded' }, ({ path }) => contentOf(path));
    },
  };
}

/** One file's text. What went into it is added to `inputs`. */
export async function bundled(entry, platform, inputs, options = {}) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    platform,
    ...PLATFORMS[platform],
    bundle: true,
    minify: true,
    legalComments: 'none',
    plugins: [embedding(platform, inputs)],
    metafile: true,
    write: false,
    logLevel: 'warning',
    ...options,
  });
  for (const input of Object.keys(metafile.inputs)) inputs.add(input);
  // A page may not say that it is UTF-8, and esbuild leaves regular expressions as they are.
  return outputFiles[0].text.replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** With `**` written as Math.pow, every inexact function goes through the Math that same-math.ts sets. */
export async function workerScript(entry, inputs) {
  const options = { format: 'iife', supported: { 'exponent-operator': false } };
  return (
    await Promise.all(
      ['app/web/same-math.ts', entry].map((each) => bundled(each, 'browser', inputs, options)),
    )
  ).join('');
}

const scripts = new Map();

function scriptOf(entry, platform, inputs) {
  if (!scripts.has(entry))
    scripts.set(
      entry,
      platform === 'node' ? bundled(entry, platform, inputs, { format: 'cjs' }) : workerScript(entry, inputs),
    );
  return scripts.get(entry);
}
