import test from 'ava';
import { randomDirection, seeded } from '../support/random.js';
import { lastFrame, leavesOf, stemsOf } from '../support/scenes.js';

const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** Each with a function that is negative inside and, near the surface, at most the distance from it. */
const FORMS = {
  ball: [{ shape: 'sphere', at: [0.1, 0.45, 0], radius: 0.5 }, (point) => apart(point, [0.1, 0.45, 0]) - 0.5],
  cube: [
    { shape: 'box', at: [-0.2, 0, 0.1], size: [1, 1, 1] },
    ([x, y, z]) => Math.max(Math.abs(x + 0.2), Math.abs(y - 0.5), Math.abs(z - 0.1)) - 0.5,
  ],
  cone: [
    { shape: 'cone', radius: 0.5, height: 1.4 },
    ([x, y, z]) => Math.max(-y, (1.4 * Math.hypot(x, z) + 0.5 * (y - 1.4)) / Math.hypot(1.4, 0.5)),
  ],
};

function surfacePoints(beyond, random) {
  const points = Array.from({ length: 300 }, () => {
    const way = randomDirection(random);
    const along = (reach) => [0, 0.5, 0].map((value, axis) => value + reach * way[axis]);
    let reach = 0;
    while (beyond(along(reach)) < 0) reach += 0.002;
    return along(reach);
  });
  return points.filter((point) => point[1] > 0.02);
}

const yew = async (scenario) =>
  (await lastFrame({ plants: [{ model: 'yew' }], light: { rays: 8 }, ...scenario }, { fullMetrics: true }))
    .plants[0];

for (const [seed, [name, [form, beyond]]] of Object.entries(FORMS).entries()) {
  test(`a yew fills a ${name} and stays within it, as an unclipped one does not (seed ${seed})`, async (t) => {
    const [clipped, free] = [await yew({ seed, pruning: [form] }), await yew({ seed, steps: 24 })];
    const overshoot = (plant) => stemsOf(plant).reduce((most, { end }) => Math.max(most, beyond(end)), 0);
    const [points, leaves] = [surfacePoints(beyond, seeded(seed)), leavesOf(clipped)];
    const coverage =
      points.filter((point) => leaves.some(({ end }) => apart(end, point) < 0.1)).length / points.length;
    t.true(overshoot(clipped) < 0.001);
    t.true(overshoot(free) > 0.2);
    t.true(coverage > 0.9, `coverage ${coverage}`);
    t.true(clipped.metrics().coverage > 0.9 && clipped.metrics().overshoot < 0.001);
  });
}

const [BALL, beyondBall] = FORMS.ball;

test('a yew answers the shears with far more shoots', async (t) => {
  const within = async (pruning) =>
    leavesOf(await yew({ steps: 30, pruning })).filter(({ end }) => beyondBall(end) < 0.05).length;
  t.true((await within([BALL])) > 4 * (await within([])));
});

test('a clipped yew loses its inner foliage to shade', async (t) => {
  const inner = async (set) =>
    leavesOf(await yew({ plants: [{ model: 'yew', set }], pruning: [BALL] })).filter(
      ({ end }) => beyondBall(end) < -0.25,
    ).length;
  const [shaded, control] = [await inner({}), await inner({ SHADE: 0 })];
  t.true(shaded < 0.5 * control, `${shaded} against ${control}`);
});

test('a plant whose base is outside its form is warned of, once', async (t) => {
  const warnings = [];
  const ball = (plant, at) => ({ shape: 'sphere', at, radius: 0.45, plants: [plant] });
  await lastFrame(
    {
      steps: 6,
      plants: [{ model: 'yew' }, { model: 'yew', at: [2, 0, 0] }],
      pruning: [ball(0, [0, 0.2, 0]), ball(1, [2, 1.1, 0])],
    },
    { onWarning: ({ message }) => warnings.push(message) },
  );
  t.is(warnings.length, 1);
  t.regex(warnings[0], /^plant 1 \(yew\) was cut off at its base/);
});
