import test from 'ava';
import { lastFrame, leavesOf, stemsOf } from '../support/scenes.js';

const BALL = { shape: 'sphere', at: [0, 0.45, 0], radius: 0.5 };
const fromCentre = ({ end }) => Math.hypot(end[0], end[1] - 0.45, end[2]);

test('the shears keep a yew in its form, and it answers with far more shoots there', async (t) => {
  const [clipped, free] = await Promise.all(
    [[BALL], []].map((pruning) => lastFrame({ steps: 30, plants: [{ model: 'yew' }], pruning })),
  );
  const within = ({ plants }) => leavesOf(plants[0]).filter((leaf) => fromCentre(leaf) < 0.55).length;
  t.true(Math.max(...stemsOf(clipped.plants[0]).map(fromCentre)) < 0.501);
  t.true(Math.max(...stemsOf(free.plants[0]).map(fromCentre)) > 1);
  t.true(within(clipped) > 4 * within(free));
});
