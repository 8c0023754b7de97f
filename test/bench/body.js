// What it takes to bring a tree to rest, against its size and against measuring its light; and what bodies add to whole runs.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse, stringify } from 'yaml';
import { openEnvironment } from '#built/environment/environment.js';
import { startWorkerPool } from '#built/environment/tracing/node-worker-pool.js';
import { DEFAULT_TISSUE } from '#built/protocol/geometry/tissue.js';
import { CLI } from '../support/cli.js';
import { compile } from '../support/models.js';
import { figure, inTurn, timed } from './measure.js';

// A limb of n stems has up to five of its own and two smaller limbs. Widths follow the pipe model, and twigs end in a leaf.
// In the step that is timed, every stem thickens and lengthens, and every leaf grows.
const tree = (stems) => `
#define OWN min(5, ceil(n / 4))
#define SHARE floor((n - OWN) * (0.3 + ran(0.1)))
axiom: T(${stems})
F(x) --> F(1.01 * x)
!(w) --> !(1.02 * w)
l(s) --> l(1.1 * s)
decomposition
maximum depth: 100
T(n) : n < 1 --> ~l(0.05)
T(n) : * { side = SHARE; } --> !(0.004 * n ^ 0.5) for(OWN)(&(nran(0, 3)) F(0.15 * n ^ 0.3 / OWN)) /(137.5) [&(50) T(side)] ^(10) T(n - OWN - side)
`;

/** Seconds for the step after the first, and for the light on what it gives. */
async function timesOf(stems, contact) {
  const plant = compile(tree(stems)).sow({
    host: {},
    numberedFrom: 0,
    tissue: { ...DEFAULT_TISSUE, modulus: 1e10 },
  });
  const hello = { seed: 0, world: { contact }, plants: [{ origin: [0, 0, 0], queries: [], hasBody: true }] };
  const environment = await openEnvironment(hello, () => startWorkerPool());
  const respond = async (step, purpose, organs) => {
    const before = performance.now();
    const [answer] = await environment.respond([{ step, purpose, plant: 0, organs, queries: [] }]);
    const seconds = (performance.now() - before) / 1000;
    if (answer.metrics.settled === 0) throw new Error('the tree did not settle');
    plant.answer(answer);
    return seconds;
  };
  plant.step();
  const first = await respond(1, 'grow', plant.organs());
  plant.step();
  const settling = await respond(2, 'grow', plant.organs());
  const light = await respond(2, 'measure', plant.snapshot().drawing().organs);
  await environment.close();
  return { first, settling, light };
}

/** Single runs. A rigid plant takes another shape, so the work of growing it is not quite the same. */
function raceWithRigid() {
  const cwd = mkdtempSync(join(tmpdir(), 'espalier-'));
  for (const name of ['topiary', 'competition', 'climbing', 'garden']) {
    const scenario = parse(
      readFileSync(new URL(`../../scenarios/data/builtin/${name}.yaml`, import.meta.url), 'utf8'),
    );
    const plants = scenario.plants.map((plant) => ({ ...plant, tissue: 'none' }));
    writeFileSync(join(cwd, 'rigid.yaml'), stringify({ ...scenario, plants }));
    const [bodies, rigid] = [name, 'rigid.yaml'].map((target) =>
      timed([process.execPath, CLI, 'run', target, '--no-output'], { cwd }),
    );
    console.log(
      `${name}: ${figure(bodies.seconds)} s and ${bodies.mebibytes} MiB with bodies,`,
      `${figure(rigid.seconds)} s and ${rigid.mebibytes} MiB without; ${figure(bodies.seconds / rigid.seconds)} times as long`,
    );
  }
  rmSync(cwd, { recursive: true });
}

export default async function body() {
  raceWithRigid();
  for (const self of [false, true]) {
    const last = {};
    const contender = (stems) => async () => (last[stems] = await timesOf(stems, { self })).settling;
    const lights = [];
    const large = async () => {
      const seconds = await contender(100_000)();
      lights.push(last[100_000].light);
      return seconds;
    };
    const times = await inTurn({ small: contender(10_000), large }, 3);
    const light = lights.sort((a, b) => a - b)[lights.length >> 1];
    console.log(
      `${self ? 'with' : 'without'} contact between its stems: 10,000 stems settle in ${figure(times.small)} s and 100,000 in ${figure(times.large)} s, ` +
        `which is ${figure(times.large / times.small)} times as long and ${figure(times.large / light)} of its light's ${figure(light)} s; ` +
        `from the drawn shape ${figure(last[100_000].first)} s`,
    );
  }
}
