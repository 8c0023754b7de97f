// A thousand birches, grown until they have a million leaves, in turn with the release that ESPALIER_RELEASE names.
// It reads the memory of both processes from Linux's /proc.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { BIRCH, figure, median, seconds } from './measure.js';

const SCENARIO = {
  steps: 11,
  plants: [{ model: BIRCH, grid: { columns: 40, rows: 25, spacing: 2.5 } }],
  light: { rays: 12 },
};
const ROUNDS = 3;

const scriptFor = (root) => `
  import { simulate } from ${JSON.stringify(pathToFileURL(join(root, 'dist/app/library.js')))};
  simulate(${JSON.stringify(SCENARIO)}, { measureLight: true }).subscribe();`;

/** Of a process and its children. One that has just ended has none. */
function mebibytesOf(pid) {
  try {
    const own = /^VmRSS:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    return children.reduce((sum, child) => sum + mebibytesOf(child), own);
  } catch {
    return 0;
  }
}

async function grow(root) {
  const child = spawn(process.execPath, ['--input-type=module', '-e', scriptFor(root)], { stdio: 'inherit' });
  let mebibytes = 0;
  const sampler = setInterval(() => (mebibytes = Math.max(mebibytes, mebibytesOf(child.pid))), 100);
  const time = await seconds(() => once(child, 'exit'));
  clearInterval(sampler);
  if (child.exitCode !== 0) throw new Error(`the stand did not grow with ${root}`);
  return { time, mebibytes };
}

export default async function stand() {
  const roots = [fileURLToPath(new URL('../..', import.meta.url)), process.env.ESPALIER_RELEASE].filter(
    Boolean,
  );
  const runs = roots.map(() => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [i, root] of roots.entries()) runs[i].push(await grow(root));
  const [now, before] = runs.map((own) => ({
    time: median(own.map(({ time }) => time)),
    mebibytes: Math.round(median(own.map(({ mebibytes }) => mebibytes))),
  }));
  console.log(`1,000 birches: ${figure(now.time)} s, ${now.mebibytes} MiB`);
  if (before)
    console.log(
      `the release: ${figure(before.time)} s, ${before.mebibytes} MiB;`,
      `${figure(before.time / now.time)} times as fast, in ${figure(now.mebibytes / before.mebibytes)} of the memory`,
    );
}
