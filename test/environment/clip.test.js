import test from 'ava';
import { assertNear } from '../support/assert.js';
import { assertSameWord } from '../support/models.js';
import { lastFrame, probe, stemsOf, withModels } from '../support/scenes.js';

const box = (height, more) => ({ shape: 'box', size: [2, height, 2], ...more });

async function clipped(t, text, pruning = [box(1)], steps) {
  return (await lastFrame(withModels(t, { steps, plants: [{ text }], pruning }))).plants[0];
}

test('a stem is shortened to the surface, and ?Clip tells the share that is kept', async (t) => {
  const plant = await clipped(t, probe('F(0.5)?Clip(0)F(2)?Clip(0)', '?Clip(kept) --> K(kept)'));
  assertSameWord(t, plant.word(), 'F(0.5)K(1)F(0.5)K(0.25)');
});

test('what a cut stem carried falls, and other branches stay', async (t) => {
  const plant = await clipped(t, probe('F(0.5)[+(90)F(0.2)X]F(1)[-F(1)~l]F(1)Y'));
  assertSameWord(t, plant.word(), 'F(0.5)[+(90)F(0.2)X]F(0.5)');
});

test('a model that asks keeps its apex, to decide on it', async (t) => {
  const plant = await clipped(t, probe('F(2)A?Clip(1)[B]F(1)C', 'A > ?Clip(kept) : kept < 1 --> T'));
  assertSameWord(t, plant.word(), 'F(1)T?Clip(0.5)');
});

test('a stub is not cut again', async (t) => {
  const plant = await clipped(t, probe('+(33)F(7)?Clip(1)'), [{ shape: 'sphere', radius: 1.3 }], 3);
  assertSameWord(t, plant.word(), '+(33)F(1.3)?Clip(1)');
});

test('a plant that starts outside its form is cut at the first node, and the run goes on', async (t) => {
  const plant = await clipped(t, probe('F(1)A', 'A --> F(1)A'), [box(1, { at: [9, 0, 0] })], 3);
  t.is(plant.word(), '');
  t.is(plant.metrics().stems, 0);
});

test('stems that a homomorphism draws are cut too, and their modules stay', async (t) => {
  const text = probe('I(0.8)I(3)X', 'homomorphism\nI(l) --> F(l/2)[-(90)F(l*2)F(1)]F(l/2)');
  const plant = await clipped(t, text, [box(1.5)], 2);
  assertNear(
    t,
    stemsOf(plant).flatMap(({ end }) => end),
    [0, 0.4, 0, 1, 0.4, 0, 0, 0.8, 0, 0, 1.5, 0],
    1e-5,
  );
  t.regex(plant.word(), /I\(0\.8\).*I\(3\)$/);
});

test('the shears come every so many steps, and a run ends with the clip that is due', async (t) => {
  const heightAfter = async (steps) =>
    (await clipped(t, probe('F(0.6)', 'F(l) --> F(l+0.3)'), [box(1, { every: 3 })], steps)).metrics().height;
  assertNear(t, await Promise.all([2, 3, 5, 6].map(heightAfter)), [1.2, 1, 1.6, 1], 1e-5);
});

test('forms that touch make one volume, and each applies to its own plants', async (t) => {
  const pruning = [
    box(1, { plants: [0] }),
    box(1, { at: [0, 1, 0], plants: [0] }),
    box(1, { at: [0, 2.5, 0], plants: [0] }),
  ];
  const { plants } = await lastFrame(
    withModels(t, { pruning, plants: [{ text: probe('F(3)') }, { text: probe('F(3)') }] }),
  );
  assertNear(
    t,
    plants.map((plant) => plant.metrics().height),
    [2, 3],
    1e-5,
  );
});
