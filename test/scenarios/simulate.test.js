import test from 'ava';
import { firstValueFrom, lastValueFrom, toArray } from 'rxjs';
import { frames, InputError, simulate } from '#built/app/library.js';
import { environmentsOf, eventually } from '../support/cli.js';
import { framed } from '../support/models.js';
import { lastFrame, withModels } from '../support/scenes.js';

const GARDEN = {
  seed: 3,
  steps: 12,
  plants: [{ model: 'birch' }, { model: 'yew', at: [1, 0, 0] }, { model: 'bean', at: [-1, 0, 0] }],
  obstacles: [{ shape: 'cylinder', at: [-0.95, 0, 0], radius: 0.02, height: 2 }],
  pruning: [{ shape: 'sphere', at: [1, 0.2, 0], radius: 0.3, plants: [1] }],
};
const ENDLESS = { steps: 1e6, plants: [{ model: 'birch', set: { SLOWING: 0.8 } }] };

const SPRIG = framed('A', 'A --> F(0.1)[+(40)?Light(0)~l(0.2)A]/(137)A');
/** Rigid plants, whose trees are built as they arrive. One stops early. */
const STAND = {
  steps: 8,
  plants: [
    { source: `query Light\n${SPRIG}`, grid: { columns: 3, rows: 2, spacing: 0.3 } },
    { source: `query Light\n${SPRIG}`, at: [1, 0, 1], steps: 6 },
  ],
};

const threadCount = () => process.report.getReport().workers.length;

test.serial("a frame's organs stay as they were while later steps are drawn and cut", async (t) => {
  const pruning = [{ shape: 'sphere', at: [0, 0.2, 0], radius: 0.3, every: 2 }];
  const seen = [];
  let removed = 0;
  for await (const { plants } of frames({ steps: 14, plants: [{ model: 'yew' }], pruning })) {
    seen.push([plants[0].organs(), structuredClone(plants[0].organs())]);
    removed += plants[0].metrics().length_removed;
  }
  t.true(removed > 0);
  for (const [organs, copy] of seen) t.deepEqual(organs, copy);
});

async function resultsEachWay(scenario) {
  const results = [];
  for (const transport of ['in-process', 'child-process']) {
    for (const threads of [1, 2]) {
      const { plants } = await lastFrame(scenario, { transport, threads, measureLight: true });
      results.push(
        plants.map((plant) => [
          plant.word(),
          Buffer.from(plant.light.incident.slice().buffer).toString('hex'),
        ]),
      );
    }
  }
  return results;
}

test.serial('a stand gives the same bytes however its messages arrive', async (t) => {
  const [first, ...others] = await resultsEachWay(STAND);
  t.regex(first[0][0], /\?Light\(0\.\d+\)/);
  for (const result of others) t.deepEqual(result, first);
});

test.serial('both transports, on one thread or two, give the same bytes', async (t) => {
  const results = await resultsEachWay(GARDEN);
  for (const result of results.slice(1)) t.deepEqual(result, results[0]);
  t.not((await lastFrame(GARDEN, { seed: 4 })).plants[0].word(), results[0][0][0]);
});

test.serial('an open model runs as two processes, and unsubscribing ends the second', async (t) => {
  let frames = 0;
  const subscription = simulate(ENDLESS).subscribe(() => frames++);
  await eventually(() => frames > 2);
  t.is(environmentsOf(process.pid).length, 1);
  subscription.unsubscribe();
  await eventually(() => environmentsOf(process.pid).length === 0);
});

test.serial('unsubscribing ends the light workers', async (t) => {
  const subscription = simulate(ENDLESS, { transport: 'in-process', threads: 3 }).subscribe();
  await eventually(() => threadCount() === 2);
  subscription.unsubscribe();
  await eventually(() => threadCount() === 0);
  t.is(environmentsOf(process.pid).length, 0);
});

test('there is a frame for every step, and each stays good after the run', async (t) => {
  const scenario = withModels(t, { steps: 3, plants: [{ text: framed('A', 'A --> FA') }] });
  const frames = await lastValueFrom(simulate(scenario).pipe(toArray()));
  t.deepEqual(
    frames.map(({ step, plants: [plant] }) => [step, plant.word(), plant.metrics().height]),
    [
      [0, 'A', 0],
      [1, 'FA', 1],
      [2, 'FFA', 2],
      [3, 'FFFA', 3],
    ],
  );
});

test('each plant has its own random stream, even if its model calls srand', async (t) => {
  const text = framed('A', 'A --> B(ran(1))', 'Start: { srand(12); }');
  const words = async (count) =>
    (await lastFrame(withModels(t, { plants: Array(count).fill({ text }) }))).plants.map((plant) =>
      plant.word(),
    );
  const three = await words(3);
  t.is(new Set(three).size, 3);
  t.deepEqual(await words(2), three.slice(0, 2));
});

test('without steps, each plant takes its own derivation length', async (t) => {
  const plants = [2, 5].map((length) => ({ text: `axiom: A\nsteps: ${length}\nA -> FA` }));
  t.deepEqual(
    (await lastFrame(withModels(t, { plants }))).plants.map((plant) => plant.word()),
    ['FFA', 'FFFFFA'],
  );
});

test('a bad scenario fails the Observable with an InputError', async (t) => {
  await t.throwsAsync(firstValueFrom(simulate({ plants: [{ model: 'birhc' }] })), {
    instanceOf: InputError,
    message: /"birch"/,
  });
});
