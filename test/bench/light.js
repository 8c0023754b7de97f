import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DoubleSide, Ray } from 'three';
import { CENTER, MeshBVH } from 'three-mesh-bvh';
import { tracePhotons } from '#built/environment/light/forward.js';
import { startWorkerPool } from '#built/environment/tracing/node-worker-pool.js';
import { lightSchema } from '#built/environment/light/settings.js';
import { lightingOf } from '#built/environment/light/setup.js';
import { MATERIALS } from '#built/environment/optics/material-table.js';
import { Tracer } from '#built/environment/tracing/tracer.js';
import { geometryOf } from '#built/environment/packed-tree.js';
import { asGeometry, randomCanopy, randomRays } from '../support/canopies.js';
import { figure, inTurn, seconds } from './measure.js';

const LEAVES = 100_000;
const RAYS = 1_000_000;
/** raycastFirst gets the first of the same rays, since it needs no more to be timed. */
const SLOW_RAYS = 100_000;

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

/** A function that times Embree on the scene, or undefined if there is no compiler or no Embree 3. */
function embree(folder, { vertices }, rays) {
  const [program, scene] = [join(folder, 'embree'), join(folder, 'scene')];
  if (spawnSync('c++', ['-O2', here('embree.cpp'), '-lembree3', '-o', program]).status !== 0)
    return undefined;
  writeFileSync(
    scene,
    Buffer.concat([Uint32Array.of(LEAVES, RAYS), vertices, rays].map(({ buffer }) => Buffer.from(buffer))),
  );
  return () => Number(execFileSync(program, [scene]));
}

function raycastFirst(geometry, rays) {
  const tree = new MeshBVH(geometryOf({ ...geometry, triangles: geometry.triangles.slice() }), {
    strategy: CENTER,
  });
  const ray = new Ray();
  return () => {
    for (let i = 0; i < SLOW_RAYS; i++) {
      ray.origin.fromArray(rays, 6 * i);
      ray.direction.fromArray(rays, 6 * i + 3);
      tree.raycastFirst(ray, DoubleSide);
    }
  };
}

export default async function () {
  const geometry = asGeometry(randomCanopy({ leaves: LEAVES, leafAreaIndex: 3 }));
  const rays = randomRays(RAYS, [
    [0, 0.5, 0],
    [10, 1.5, 10],
  ]);
  const pools = await Promise.all([1, 2].map(startWorkerPool));
  const [one, two] = pools.map((pool) => new Tracer(pool, { centre: [0, 0, 0], groundY: 0 }));
  for (const tracer of [one, two]) await tracer.setScene([{ geometry, at: [0, 0, 0] }]);
  const settings = lightSchema.parse({ leaf: { reflectance: 0.1, transmittance: 0.05 } });
  const lighting = { ...lightingOf(settings), materialOf: new Uint16Array(LEAVES).fill(MATERIALS.leaf) };
  const folder = mkdtempSync(join(tmpdir(), 'espalier-'));
  const [slow, native] = [raycastFirst(geometry, rays), embree(folder, geometry, rays)];

  const rates = await inTurn({
    raycastFirst: async () => SLOW_RAYS / (await seconds(slow)),
    'kernel, 1 thread': async () => RAYS / (await seconds(() => one.cast(rays))),
    'kernel, 2 threads': async () => RAYS / (await seconds(() => two.cast(rays))),
    'whole photon paths, 1 thread': async () =>
      RAYS / (await seconds(() => tracePhotons(one, lighting, RAYS, 0))),
    ...(native && { Embree: () => RAYS / native() }),
  });
  await Promise.all(pools.map((pool) => pool.close()));
  rmSync(folder, { recursive: true });

  console.table(
    Object.fromEntries(
      Object.entries(rates).map(([name, rate]) => [name, { 'million a second': figure(rate / 1e6) }]),
    ),
  );
  const kernel = rates['kernel, 1 thread'];
  console.log(`kernel / raycastFirst: ${figure(kernel / rates.raycastFirst)}`);
  console.log(`2 threads / 1: ${figure(rates['kernel, 2 threads'] / kernel)}`);
  console.log(
    `kernel / Embree: ${native ? figure(kernel / rates.Embree) : 'not measured: it needs c++ and Embree 3'}`,
  );
  console.log(
    `a million leaves: ${execFileSync(process.execPath, [here('million-leaves.js')])
      .toString()
      .trim()} MiB`,
  );
}
