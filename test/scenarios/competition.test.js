import test from 'ava';
import { mean, sum } from '../support/assert.js';
import { lastFrame, leavesOf } from '../support/scenes.js';

test('beside a neighbour a birch has less leaf, and its crown shifts away', async (t) => {
  const crownOf = async (plants) =>
    leavesOf((await lastFrame({ steps: 22, plants, light: { rays: 16 } })).plants[0]);
  const alone = await crownOf([{ model: 'birch' }]);
  const crowded = await crownOf([{ model: 'birch' }, { model: 'birch', at: [0.8, 0, 0] }]);
  const [area, centre] = [
    (leaves) => sum(leaves.map((leaf) => leaf.area)),
    (leaves) => mean(leaves.map(({ start }) => start[0])),
  ];
  t.true(area(crowded) < 0.9 * area(alone));
  t.true(centre(crowded) < centre(alone) - 0.1);
});
