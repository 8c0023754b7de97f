import { existsSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { compile, InputError, traceLight } from '#built/app/library.js';
import { assertNear } from '../support/assert.js';
import { espalier } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { answersIn, lastFrame, probe, withModels } from '../support/scenes.js';
import { example } from '../support/servers.js';

const withService = (t, source) =>
  folderWith(t, {
    's.mjs': source,
    'm.l': probe('?Light(0)'),
    's.yaml': 'plants: [{ model: m.l }]\nservices:\n  - module: s.mjs\n',
  });

test("the example's shrub stops within an internode of its frost line", async (t) => {
  const { height } = (await lastFrame(example('temperature.yaml'), { allowCode: true })).plants[0].metrics();
  const frostLine = (12 - 5) / 6;
  t.true(height > frostLine && height < frostLine + 0.25 + 0.12);
});

test('a module is not even loaded without --allow-code', async (t) => {
  const folder = withService(t, "(await import('node:fs')).writeFileSync('ran', '');");
  const { status, stderr } = await espalier(folder, 'run', 's.yaml', '--no-output');
  t.is(status, 2);
  t.regex(stderr, /s\.yaml:3:\d+: error: s\.mjs is a program[^]*--allow-code/);
  t.false(existsSync(join(folder, 'ran')));
});

test("a user's service takes the place of a built-in one", async (t) => {
  const folder = withService(
    t,
    "export default () => ({ queries: ['Light'], answer: (_, all) => all.forEach(({ table }) => table.values.fill(7)) });",
  );
  t.like(await espalier(folder, 'run', 's.yaml', '--allow-code', '--out', '-'), {
    status: 0,
    stdout: '?Light(7)\n',
  });
});

for (const [name, source, status, message] of [
  ['has no factory', 'export const x = 1;', 2, /s\.mjs: error: .*default export/],
  ['gives no service', 'export default () => ({});', 2, /must have a list "queries"/],
  [
    'throws',
    "export default () => ({ queries: [],\nanswer() { throw new Error('too cold'); } });",
    1,
    /s\.mjs:2: error: .*step 0: too cold/,
  ],
  [
    'answers NaN',
    "export default () => ({ queries: ['Light'], answer: (_, all) => all[0].table.values.fill(NaN) });",
    1,
    /not a number/,
  ],
]) {
  test(`a module that ${name} ends in a clear error`, async (t) => {
    const result = await espalier(withService(t, source), 'run', 's.yaml', '--allow-code', '--no-output');
    t.is(result.status, status);
    t.regex(result.stderr, message);
  });
}

test('a scenario binds ?E to a service', async (t) => {
  const { plants } = await lastFrame(
    withModels(t, { bind: { E: 'Near' }, plants: [{ text: probe('!(0)[@M(2,0,0)F]F?E(0)') }] }),
  );
  assertNear(t, answersIn(plants[0].word(), 'E')[0], [2], 1e-5);
});

test('the library compiles, steps, interprets and traces light', async (t) => {
  const model = compile(
    '#define SIDE 1\naxiom: A\nA --> f B\nB --> &(90){.f(SIDE).+(90)f(SIDE).+(90)f(SIDE).}',
    { set: { SIDE: 2 } },
  );
  const plant = model.sow();
  t.is(plant.step().word(), 'fB');
  const { incident, balance } = await traceLight(
    plant.step().interpret(),
    { sun: { zenith: 60, azimuth: 0 } },
    { threads: 1 },
  );
  assertNear(t, incident, [1], 1e-3);
  assertNear(t, balance.bands[0].absorbed * balance.bands[0].incoming, 4, 0.05);
  t.throws(() => compile(probe('?Light(0)')).sow(), {
    instanceOf: InputError,
    message: /needs an environment/,
  });
});
