import test from 'ava';
import { lastValueFrom, map, toArray } from 'rxjs';
import { simulate } from '#built/app/library.js';
import { Dynamics } from '#built/environment/collision/dynamics.js';
import { Solids } from '#built/environment/solids/solids.js';
import { formOf } from '#built/environment/shapes/form.js';
import { primitiveSurface } from '#built/environment/shapes/primitive-surface.js';
import { assertNear } from '../support/assert.js';
import { randomDirection, seeded } from '../support/random.js';
import { ask, lastFrame, probe, withModels } from '../support/scenes.js';

const ball = (at, radius) => ({ shape: 'sphere', at, radius });
const slab = (y, more) => ({ shape: 'box', at: [0, y, 0], size: [4, 1e-4, 4], ...more });
const within = (centre, radius) => (point) =>
  Math.hypot(...point.map((value, axis) => value - centre[axis])) < radius;
const [inLeft, inRight] = [within([-0.3, 0, 0], 0.7), within([0.3, 0.1, 0], 0.6)];
/** A stretched shape is a mesh, which lies a few millimetres within the true surface. */
const NUDGES = [0, 1, 2].flatMap((axis) => [-0.008, 0.008].map((by) => [0, 0, 0].with(axis, by)));
const PAIR = [ball([-0.3, 0, 0], 0.7), ball([0.3, 0.1, 0], 0.6)];

for (const [name, shape, contains] of [
  ['a union', { shape: 'union', of: PAIR }, (p) => inLeft(p) || inRight(p)],
  ['an intersection', { shape: 'intersection', of: PAIR }, (p) => inLeft(p) && inRight(p)],
  ['a difference', { shape: 'difference', of: PAIR }, (p) => inLeft(p) && !inRight(p)],
  [
    'a stretched sphere',
    { shape: 'sphere', radius: 0.5, scale: [2, 1, 0.8] },
    ([x, y, z]) => Math.hypot(x / 2, y, z / 0.8) < 0.5,
  ],
  [
    'a box on its side',
    { shape: 'box', size: [0.6, 1, 0.8], rotate: [0, 0, 90] },
    ([x, y, z]) => x < 0 && x > -1 && Math.abs(y) < 0.3 && Math.abs(z) < 0.4,
  ],
  ['a sloping plane', { shape: 'plane', normal: [1, 2, 0], extent: 20 }, ([x, y]) => x + 2 * y < 0],
  [
    'a height field',
    {
      shape: 'heightfield',
      at: [0, -2, 0],
      size: [6, 6],
      heights: [
        [1, 2],
        [2, 3],
      ],
    },
    ([x, y, z]) => y < (x + z) / 6,
  ],
]) {
  test(`the stretches of a stem inside ${name} are those that its formula gives (seed 3)`, (t) => {
    const random = seeded(3);
    const solid = new Solids().of(formOf({ at: [0, 0, 0], ...shape }));
    let [inside, wrong] = [0, 0];
    for (let i = 0; i < 200; i++) {
      const start = [0, 0, 0].map(() => 1.6 * random() - 0.8);
      const way = randomDirection(random);
      const stretches = solid.inside(
        start,
        start.map((value, axis) => value + way[axis]),
      );
      for (let share = 0.025; share < 1; share += 0.05) {
        const point = start.map((value, axis) => value + share * way[axis]);
        const expected = contains(point);
        if (NUDGES.some((nudge) => contains(point.map((value, axis) => value + nudge[axis])) !== expected))
          continue;
        inside += Number(expected);
        wrong += Number(expected !== stretches.some(([from, to]) => share >= from && share <= to));
      }
    }
    t.true(inside > 100, `${inside} points inside`);
    t.is(wrong, 0);
  });
}

const heightsOf = (t, axiom, world, rules) =>
  lastValueFrom(
    simulate(withModels(t, { steps: 0, ...world, plants: [{ text: probe(axiom, rules) }] }), {
      transport: 'in-process',
      threads: 1,
    }).pipe(
      map(({ plants }) => plants[0].metrics().height),
      toArray(),
    ),
  );

test('a stem of 100 m stops at a wall of 0.1 mm, in a model that asks nothing', async (t) => {
  assertNear(t, await heightsOf(t, '!(0.002)F(100)', { obstacles: [slab(37)] }), [37], 0.002);
  assertNear(t, await heightsOf(t, '!(0.002)F(100)', {}), [100], 0.002);
});

test('an obstacle comes, moves and goes on its schedule', async (t) => {
  const obstacles = [slab(3, { from: 1, until: 3, moves: [{ step: 3, at: [0, 2, 0] }] })];
  assertNear(
    t,
    await heightsOf(t, '!(0.002)F(5)', { steps: 4, obstacles }, 'F(l) --> F(5)'),
    [5, 3, 2.5, 2, 5],
    0.002,
  );
});

test('an obstacle casts shade only while it is there', async (t) => {
  const lightUnder = async (schedule) =>
    (
      await ask(t, 'Light', '?Light(0)', {
        obstacles: [slab(1, schedule)],
        light: { sun: { zenith: 0, azimuth: 0 } },
      })
    )[0][0];
  assertNear(t, [await lightUnder({}), await lightUnder({ from: 1 })], [0, 1], 1e-6);
});

test('a form may change with time, and the shears come only between its steps', async (t) => {
  const pruning = [{ shape: 'box', size: [1, 1, 1], from: 1, until: 3, moves: [{ step: 3, scale: 2 }] }];
  assertNear(
    t,
    await heightsOf(t, '!(0.002)F(5)', { steps: 4, pruning }, 'F(l) --> F(5)'),
    [5, 1, 1.5, 2, 5],
    0.002,
  );
});

test('a volume that is kept clear cuts what enters it, and nothing else', async (t) => {
  const pruning = [{ ...ball([0, 2, 0], 0.5), keep: 'outside' }];
  const { plants } = await lastFrame(
    withModels(t, { pruning, plants: [{ text: probe('[+(45)F(3)]F(3)') }] }),
  );
  t.is(plants[0].word(), '[+(45)F(3)]F(1.5)');
});

const SCHEDULE = { from: 0, moves: [], loose: true };
const TABLE = { shape: 'box', at: [0, 0, 0], size: [2, 0.7, 2] };

for (const [name, fixed, level] of [
  ['the ground', [], 0],
  ['a box', [TABLE], 0.7],
  ['a mesh', [{ shape: 'mesh', at: [0, 0, 0], ...primitiveSurface(TABLE) }], 0.7],
]) {
  test(`a loose ball and crate settle on ${name}`, (t) => {
    const loose = [ball([-0.5, 2, 0.1], 0.2), { shape: 'box', at: [0.5, 1.5, 0], size: [0.3, 0.3, 0.3] }];
    const dynamics = new Dynamics({ obstacles: loose.map((shape) => ({ ...shape, ...SCHEDULE })) }, false);
    const forms = fixed.map((shape) => formOf(shape));
    const heightsAt = (step) => Object.values(dynamics.advance(step, forms)).map((pose) => pose[3][1]);
    assertNear(t, heightsAt(0), [2, 1.5], 1e-9);
    assertNear(
      t,
      heightsAt(1),
      [2, 1.5].map((y) => y - (9.81 * 0.25 ** 2) / 2),
      0.01,
    );
    assertNear(t, heightsAt(12), [level + 0.2, level], 0.005);
  });
}

test('a crate that falls on a plant cuts it down', async (t) => {
  const obstacles = [{ shape: 'box', at: [0, 3, 0], size: [1, 0.5, 1], loose: true }];
  const heights = await heightsOf(t, 'f(0.001)|f(0.2)|!(0.002)F(2.2)', { steps: 8, obstacles });
  assertNear(t, [heights[0], heights.at(-1)], [2, 0], 0.01);
});
