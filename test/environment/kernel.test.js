import test from 'ava';
import { DoubleSide, IcosahedronGeometry, Ray, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { traceCanopy } from '#built/environment/light/mesh-light.js';
import { startWorkerPool } from '#built/environment/tracing/node-worker-pool.js';
import { lightSchema } from '#built/environment/light/settings.js';
import { sceneTreeOf } from '#built/environment/tracing/trees/scene-tree.js';
import { buildParts } from '#built/environment/tracing/trees/tree-builder.js';
import { lanesOf, partMeshOf } from '#built/environment/tracing/trees/part.js';
import { Tracer } from '#built/environment/tracing/tracer.js';
import { geometryOf, PackedTree } from '#built/environment/packed-tree.js';
import { assertNear } from '../support/assert.js';
import { asGeometry, level, quads, randomCanopy, randomRays } from '../support/canopies.js';
import { seeded } from '../support/random.js';

async function tracerOf(t, ...geometries) {
  const pool = await startWorkerPool(2);
  t.teardown(() => pool.close());
  const tracer = new Tracer(pool, { centre: [0, 0, 0], groundY: 0 });
  await tracer.setScene(geometries.map((geometry) => ({ geometry, at: [0, 0, 0] })));
  return tracer;
}

const hitsOf = async (tracer, rays, anyHit) => {
  const { triangles, values } = await tracer.cast(Float32Array.from(rays), anyHit);
  return Array.from({ length: rays.length / 6 }, (_, i) => ({
    triangle: triangles[4 * i],
    distance: values[4 * i + 1],
  }));
};
const rayAt = (rays, i) =>
  new Ray(new Vector3().fromArray(rays, 6 * i), new Vector3().fromArray(rays, 6 * i + 3));

function bruteForce({ vertices }, ray) {
  let nearest = { triangle: -1, distance: Infinity };
  for (let triangle = 0; triangle < vertices.length / 9; triangle++) {
    const corners = [0, 3, 6].map((k) => new Vector3().fromArray(vertices, 9 * triangle + k));
    const distance =
      ray.intersectTriangle(...corners, false, new Vector3())?.distanceTo(ray.origin) ?? Infinity;
    if (distance < nearest.distance) nearest = { triangle, distance };
  }
  return nearest;
}

for (const [seed, leaves] of [
  [1, 1],
  [2, 5],
  [3, 400],
]) {
  test(`the kernel agrees with brute force on ${leaves} leaves (seed ${seed})`, async (t) => {
    const geometry = asGeometry(randomCanopy({ leaves, leafAreaIndex: 2, side: 2, seed }));
    const rays = randomRays(
      1500,
      [
        [-0.5, 0, -0.5],
        [2.5, 2, 2.5],
      ],
      seed + 10,
    );
    const expected = Array.from({ length: 1500 }, (_, i) => bruteForce(geometry, rayAt(rays, i)));
    const tracer = await tracerOf(t, geometry);
    const hits = await hitsOf(tracer, rays);
    t.deepEqual(
      hits.map(({ triangle }) => triangle),
      expected.map(({ triangle }) => triangle),
    );
    t.true(
      hits.every(
        ({ triangle, distance }, i) => triangle < 0 || Math.abs(distance - expected[i].distance) < 1e-4,
      ),
    );
    t.deepEqual(
      (await hitsOf(tracer, rays, true)).map(({ triangle }) => triangle >= 0),
      expected.map(({ triangle }) => triangle >= 0),
    );
  });
}

test('a surface of lone triangles and of quadrilaterals is hit as brute force hits it (seed 11)', async (t) => {
  const random = seeded(11);
  const rays = randomRays(400, [
    [0, 0, 0],
    [1, 1, 1],
  ]);
  for (const faces of [3, 3, 3, 3, 4, 4, 5, 5, 6, 7, 9, 200]) {
    const vertices = Array.from({ length: faces }, () => {
      const [x, y, z] = [random(), random(), random()];
      const [a, b, c, d] = level(y, [x, z, x + 0.3, z + 0.2]);
      return random() < 0.5 ? [a, b, c] : [a, b, c, a, c, d];
    }).flat(2);
    const count = vertices.length / 9;
    const geometry = {
      ...asGeometry({ vertices, triangles: Uint32Array.from({ length: 3 * count }, (_, i) => i) }),
      firstTriangle: Uint32Array.of(0, count),
    };
    t.deepEqual(
      (await hitsOf(await tracerOf(t, geometry), rays)).map(({ triangle }) => triangle),
      Array.from({ length: 400 }, (_, i) => bruteForce(geometry, rayAt(rays, i)).triangle),
    );
  }
});

test('the kernel agrees with raycastFirst on a scene of 7 parts (seed 4)', async (t) => {
  const whole = randomCanopy({ leaves: 21_000, leafAreaIndex: 3, seed: 4 });
  const parts = Array.from({ length: 7 }, (_, i) =>
    asGeometry({
      vertices: whole.vertices.subarray(27_000 * i, 27_000 * (i + 1)),
      triangles: whole.triangles.slice(0, 9000),
    }),
  );
  const tree = new MeshBVH(geometryOf(asGeometry(whole)), { indirect: true });
  const rays = randomRays(
    20_000,
    [
      [0, 0.5, 0],
      [10, 1.5, 10],
    ],
    40,
  );
  const hits = await hitsOf(await tracerOf(t, ...parts), rays);
  const peer = (i) => tree.raycastFirst(rayAt(rays, i), DoubleSide)?.faceIndex ?? -1;
  t.deepEqual(
    hits.filter(({ triangle }, i) => triangle !== peer(i)),
    [],
  );
});

for (const spread of [0, 0.02, 0.3])
  test(`rays that start within ${spread} m of each other are blocked where raycastFirst hits (seed 6)`, async (t) => {
    const geometry = asGeometry(randomCanopy({ leaves: 30_000, leafAreaIndex: 1, seed: 6 }));
    const tree = new MeshBVH(geometryOf(geometry), { indirect: true });
    const random = seeded(60);
    // Some start outside the canopy, and some go along an axis.
    const rays = Array.from({ length: 100 }, (_, batch) => {
      const corner = [12 * random() - 1, 2 * random(), 12 * random() - 1];
      const own = randomRays(96, [corner, corner.map((value) => value + spread)], batch);
      own.set([0, batch % 2 ? 1 : -1, -0], 3);
      return [...own];
    }).flat();
    const blocked = (await hitsOf(await tracerOf(t, geometry), rays, true)).map(
      ({ triangle }) => triangle >= 0,
    );
    t.true(blocked.includes(true) && blocked.includes(false));
    t.deepEqual(
      blocked,
      blocked.map((_, i) => tree.raycastFirst(rayAt(rays, i), DoubleSide) !== null),
    );
  });

test('a mesh that has several trees is hit where raycastFirst hits it (seed 7)', async (t) => {
  const geometry = asGeometry(randomCanopy({ leaves: 90_000, leafAreaIndex: 3, seed: 7 }));
  const tree = new MeshBVH(geometryOf(geometry), { indirect: true });
  const rays = randomRays(
    5000,
    [
      [0, 0.5, 0],
      [10, 1.5, 10],
    ],
    70,
  );
  const tracer = await tracerOf(t, geometry);
  t.true(tracer.sceneTree.parts[0].trees.length > 2);
  const peer = (i) => tree.raycastFirst(rayAt(rays, i), DoubleSide)?.faceIndex ?? -1;
  t.deepEqual(
    (await hitsOf(tracer, rays)).filter(({ triangle }, i) => triangle !== peer(i)),
    [],
  );
});

test('each face of a mesh that has several trees gets its own light (seed 8)', async (t) => {
  const random = seeded(8);
  const tilts = Array.from({ length: 140 * 140 }, () => random());
  const tiles = tilts.map((tilt, i) => {
    const [x, z] = [i % 140, Math.floor(i / 140)];
    return level(1, [x, z, x + 0.5, z + 0.5]).map(([u, y, v]) => [u, y + tilt * (u - x), v]);
  });
  const pool = await startWorkerPool(2);
  t.teardown(() => pool.close());
  const settings = lightSchema.parse({
    sun: { zenith: 0 },
    leaf: { reflectance: 0, transmittance: 0 },
    rays: 4,
  });
  const { faces } = await traceCanopy(pool, quads(...tiles), settings, 0, true);
  assertNear(
    t,
    faces.incident,
    tilts.map((tilt) => 1 / Math.hypot(1, tilt)),
    1e-3,
  );
});

test("three-mesh-bvh's tree has the layout that is read here", (t) => {
  const geometry = asGeometry(randomCanopy({ leaves: 500, leafAreaIndex: 1 }));
  const packed = new PackedTree(geometry);
  const entriesUnder = (node) => {
    const first = packed.firstEntry(node);
    const entries = packed.isLeaf(node)
      ? [...packed.entries.subarray(first, first + packed.entryCount(node))]
      : [node + 1, packed.rightChild(node)].flatMap(entriesUnder);
    const box = packed.boxes.subarray(packed.boxAt(node));
    t.true(
      entries.every((entry) =>
        geometry.vertices
          .subarray(9 * entry, 9 * entry + 9)
          .every((value, i) => value >= box[i % 3] && value <= box[3 + (i % 3)]),
      ),
    );
    return entries;
  };
  t.deepEqual(
    entriesUnder(0).sort((a, b) => a - b),
    [...Array(500).keys()],
  );
});

test('no ray leaks through the edges and corners of a closed mesh (seed 5)', async (t) => {
  const vertices = new IcosahedronGeometry(1.7, 6).translate(0.3, 0.1, -0.2).getAttribute('position').array;
  const tracer = await tracerOf(
    t,
    asGeometry({ vertices, triangles: Uint32Array.from({ length: vertices.length / 3 }, (_, i) => i) }),
  );
  const random = seeded(5);
  const rays = [];
  for (let i = 0; i < 60_000; i++) {
    const [at, share] = [9 * (i % (vertices.length / 9)), i % 3 === 0 ? 0 : random()];
    const origin = [random() - 0.5, random() - 0.5, random() - 0.5];
    rays.push(
      ...origin,
      ...origin.map(
        (value, axis) => (1 - share) * vertices[at + axis] + share * vertices[at + 3 + axis] - value,
      ),
    );
  }
  t.is((await hitsOf(tracer, rays)).filter(({ triangle }) => triangle < 0).length, 0);
});

test("an axis-parallel ray that starts on a box's face still hits", async (t) => {
  const tracer = await tracerOf(t, asGeometry(quads(level(0, [0, 0, 1, 1]))));
  const rays = [
    [0, 0.5],
    [1, 0.5],
    [0.5, 0],
    [0, 0],
    [0.5, 0.5],
  ].flatMap(([x, z]) => [x, 2, z, 0, -1, -0]);
  assertNear(
    t,
    (await hitsOf(tracer, rays)).map(({ triangle, distance }) => (triangle < 0 ? -1 : distance)),
    Array(5).fill(2),
    1e-6,
  );
});

test('no ray hits the face that it left, nor its neighbour in the same plane', async (t) => {
  const slope = (x, z) => [x, 1 + 0.3 * x + 0.7 * z, z];
  const cells = Array.from({ length: 400 }, (_, i) => [i % 20, Math.floor(i / 20)]);
  const sheet = quads(
    ...cells.map(([x, z]) => [slope(x, z), slope(x, z + 1), slope(x + 1, z + 1), slope(x + 1, z)]),
  );
  const pool = await startWorkerPool(1);
  const settings = lightSchema.parse({
    sun: { zenith: 0 },
    leaf: { reflectance: 0.5, transmittance: 0.5 },
    photons: 16,
    rays: 500,
  });
  const { faces } = await traceCanopy(pool, sheet, settings, 0, true);
  await pool.close();
  assertNear(t, faces.incident, Array(400).fill(1 / Math.hypot(1, 0.3, 0.7)), 1e-5);
});

test('70,000 copies of one triangle make a tree', async (t) => {
  const triangles = Uint32Array.from({ length: 210_000 }, (_, i) => i % 3);
  const tracer = await tracerOf(t, asGeometry({ vertices: [0, 1, 0, 1, 1, 0, 0, 1, 1], triangles }));
  t.is((await hitsOf(tracer, [0.2, 3, 0.2, 0, -1, 0]))[0].distance, 2);
  const lanes = lanesOf(tracer.sceneTree.parts[0]) / 4;
  t.is(new Set(tracer.memory.words.subarray(lanes, lanes + 70_000)).size, 70_000);
});

test('geometry that has not changed is not built again', async (t) => {
  const [still, before, after] = [1, 2, 3].map((y) => asGeometry(quads(level(y, [0, 0, 1, 1]))));
  const tracer = await tracerOf(t, still, before);
  await tracer.setScene([still, after].map((geometry) => ({ geometry, at: [0, 0, 0] })));
  t.is(tracer.store.builds, 3);
  t.is((await hitsOf(tracer, [0.5, 9, 0.4, 0, -1, 0]))[0].distance, 6);
});

test('parts that are kept, dropped, doubled and reordered are hit as in a scene that is built afresh (seed 9)', async (t) => {
  const canopies = [300, 40_000, 1, 2000, 7].map((leaves, seed) =>
    asGeometry(randomCanopy({ leaves, leafAreaIndex: 0.5, side: 2, seed })),
  );
  const rays = randomRays(3000, [
    [0, 0.5, 0],
    [2, 1.5, 2],
  ]);
  const tracer = await tracerOf(t);
  for (const order of [[0, 1, 2], [3, 2, 1], [1], [4, 1, 0, 3], [3, 3, 4], []]) {
    const geometries = order.map((i) => canopies[i]);
    await tracer.setScene(geometries.map((geometry) => ({ geometry, at: [0, 0, 0] })));
    t.deepEqual(await hitsOf(tracer, rays), await hitsOf(await tracerOf(t, ...geometries), rays));
  }
});

test('parts that are built ahead, wanted or not, are hit as in a scene that is built afresh', async (t) => {
  const placed = [300, 40_000, 1, 2000, 7].map((leaves, seed) => ({
    geometry: asGeometry(randomCanopy({ leaves, leafAreaIndex: 0.5, side: 2, seed })),
    at: [0, 0, 0],
  }));
  const rays = randomRays(3000, [
    [0, 0.5, 0],
    [2, 1.5, 2],
  ]);
  const tracer = await tracerOf(t);
  for (const [expected, order] of [
    [
      [1, 2],
      [0, 1, 2],
    ],
    [[3], [0, 1, 3]],
    [
      [2, 2],
      [0, 1, 3],
    ],
    [[4], []],
  ]) {
    for (const i of expected) tracer.store.expect(placed[i]);
    await tracer.setScene(order.map((i) => placed[i]));
    const fresh = await tracerOf(t, ...order.map((i) => placed[i].geometry));
    t.deepEqual(await hitsOf(tracer, rays), await hitsOf(fresh, rays));
  }
});

test('a plant that grows beside one that has stopped is built once a step, in the room of its last', async (t) => {
  const plant = (seed) => ({
    geometry: asGeometry(randomCanopy({ leaves: 2000, leafAreaIndex: 1, side: 2, seed })),
    at: [0, 0, 0],
  });
  const [tracer, stopped] = [await tracerOf(t), plant(0)];
  const places = new Set();
  for (let step = 0; step <= 4; step++) {
    const growing = plant(step + 1);
    tracer.store.expect(growing);
    await tracer.setScene([stopped, growing]);
    if (step > 0) places.add(tracer.sceneTree.parts[1].tables.address);
  }
  t.is(tracer.store.builds, 1 + 5);
  t.is(places.size, 1);
});

test('triangles from a nanometre to a thousand kilometres are all found', async (t) => {
  const sizes = Array.from({ length: 4000 }, (_, i) => 1e-9 * 10 ** ((15 * i) / 4000));
  const vertices = sizes.flatMap((size) => [size, 0, 0, size, size, 0, size, 0, size]);
  const tracer = await tracerOf(
    t,
    asGeometry({ vertices, triangles: Uint32Array.from({ length: 12_000 }, (_, i) => i) }),
  );
  const rays = sizes.flatMap((size) => [0.998 * size, size / 4, size / 4, 1, 0, 0]);
  t.deepEqual(
    (await hitsOf(tracer, rays)).map(({ triangle }) => triangle),
    [...sizes.keys()],
  );
});

test('a mesh that is built in stretches has the hits and the areas of one that is built whole', async (t) => {
  const canopy = asGeometry(randomCanopy({ leaves: 1000, leafAreaIndex: 1, side: 2 }));
  const geometry = { ...canopy, firstTriangle: Uint32Array.of(0, 450, 1000) };
  const whole = await tracerOf(t, geometry);
  const pool = await startWorkerPool(2);
  t.teardown(() => pool.close());
  const pieced = new Tracer(pool, whole.site);
  const parts = await buildParts(
    [partMeshOf(geometry, [0, 0, 0])],
    pool,
    pieced.memory,
    () => {},
    () => 300,
  );
  pieced.sceneTree = sceneTreeOf(parts, pool.kernel, pieced.memory);
  pieced.sceneEnd = pieced.memory.top;
  t.is(parts[0].trees.length, 4);
  const rays = randomRays(3000, [
    [0, 0.5, 0],
    [2, 1.5, 2],
  ]);
  t.deepEqual(await hitsOf(pieced, rays), await hitsOf(whole, rays));
  // Each leaf has a thousandth of 4 m².
  assertNear(
    t,
    new Float32Array(pool.memory.buffer, parts[0].tables.address, 1000),
    Array.from({ length: 1000 }, (_, i) => 0.004 * (i < 450 ? i + 1 : i - 449)),
    1e-5,
  );
});
