import test from 'ava';
import { lastValueFrom, toArray } from 'rxjs';
import { simulate } from '#built/app/library.js';
import { Soil } from '#built/environment/water/soil.js';
import { assertNear, sum } from '../support/assert.js';
import { ask, lastFrame, stemsOf } from '../support/scenes.js';

test('a drop spreads with the variance 2Dt, and nothing is lost', (t) => {
  const soil = new Soil({ min: [-2.05, -0.1, 0], max: [2.05, 0, 0.1] }, 0.1);
  soil.water[soil.cellAt([0, -0.05, 0.05])] = 1;
  for (let step = 0; step < 10; step++) soil.diffuse(0.004);
  assertNear(t, soil.total, 1, 1e-12);
  assertNear(t, sum(soil.water.map((water, cell) => water * (0.1 * (cell - 20)) ** 2)), 2 * 0.004 * 10, 1e-6);
});

test('roots that ask a cell for more than it holds share it, and the air gives nothing', async (t) => {
  const axiom = '@M(0.05,-0.05,0.05)?Water(3)?Water(1)@M(0.55,-0.05,0.05)?Water(0.04)@M(0,1,0)?Water(1)';
  const given = await ask(t, 'Water', axiom, { soil: { water: 100, cell: 0.1 } });
  assertNear(t, given.flat(), [0.075, 0.025, 0.04, 0], 1e-6);
});

test('what the plants take and the soil keeps is what there was, and the rain', async (t) => {
  const soil = { size: [2, 1, 2], water: 30, rain: 0.5 };
  const scenario = { steps: 12, soil, plants: [{ model: 'beet', row: { count: 3, to: [0.3, 0, 0] } }] };
  const frames = await lastValueFrom(simulate(scenario, { transport: 'in-process' }).pipe(toArray()));
  const metrics = frames.slice(0, 12).map(({ plants }) => plants.map((plant) => plant.metrics()));
  const taken = sum(metrics.flat().map(({ water_taken: litres }) => litres));
  t.true(taken > 0.1);
  assertNear(t, taken + metrics[11][0].soil_water, 4 * 30 + 12 * 4 * 0.5, 1e-8);
});

for (const seed of [1, 2, 3]) {
  test(`a beet among others grows less root than one alone (seed ${seed})`, async (t) => {
    const rootsOf = async (others) => {
      const { plants } = await lastFrame({
        seed,
        soil: { water: 50, diffusion: 0.0003 },
        plants: [{ model: 'beet' }, ...others],
      });
      const roots = stemsOf(plants[0]).filter(({ end }) => end[1] < 0);
      return sum(roots.map(({ start, end }) => Math.hypot(...end.map((value, axis) => value - start[axis]))));
    };
    const crowd = { model: 'beet', grid: { columns: 4, rows: 2, spacing: 0.12 } };
    t.true((await rootsOf([crowd])) < 0.7 * (await rootsOf([])));
  });
}
