// Installs the dependencies if they are missing or older than the lock file, then compiles.
import { execSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, statSync } from 'node:fs';

const KERNEL_FOLDER = 'environment/kernel';
const SOURCE_FOLDERS = [KERNEL_FOLDER, 'plant/turtle/kernel', 'plant/turtle/quick'];
const MODULES = {
  'dist/environment/kernel.wasm': `--config ${KERNEL_FOLDER}/asconfig.json`,
  'dist/plant/turtle.wasm': '--config plant/turtle/kernel/asconfig.json',
  // Shrunk, AssemblyScript's own functions use fdlibm's methods.
  'dist/environment/math.wasm': `${KERNEL_FOLDER}/math.ts -O3 --shrinkLevel 1 --runtime stub --noAssert --use abort=`,
};

const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

const installing = process.env.npm_command === 'ci' || process.env.npm_command === 'install';
const installed =
  existsSync('node_modules/typescript') &&
  modified('node_modules/.package-lock.json') >= modified('package-lock.json') - 2000;

try {
  if (!installed && !installing) run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
  run('node node_modules/typescript/bin/tsc');
  chmodSync('dist/app/cli.js', 0o755);
  const sources = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`),
  );
  for (const [module, options] of Object.entries(MODULES))
    if (sources.some((source) => modified(source) > modified(module)))
      run(`node node_modules/assemblyscript/bin/asc.js ${options} -o ${module}`);
  await (await import('./bundle.js')).bundle();
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
