import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { readCheckpoint } from '#built/scenarios/recipe/checkpoint.js';
import { eventually, start } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { seeded } from '../support/random.js';

test('50 kills at random moments never leave an unreadable checkpoint (seed 9)', async (t) => {
  // Nearly all of this run's time goes to saving its 2 MB.
  const folder = folderWith(t, { 'm.l': 'n = 1000000\naxiom: for (400000) (B(1)) A(0)\nA(n) --> A(n + 1)' });
  const [random, path] = [seeded(9), join(folder, 'c')];
  for (let kill = 0; kill < 50; kill++) {
    rmSync(path, { force: true });
    const { child, ended } = start(
      folder,
      'run',
      'm.l',
      '--no-output',
      '--checkpoint',
      'c',
      '--checkpoint-every',
      '0',
    );
    await eventually(() => existsSync(path));
    await sleep(60 * random());
    child.kill('SIGKILL');
    await ended;
    const { step, plots } = readCheckpoint(path).run;
    t.is(plots[0].plant.word.parameters.at(-1), step);
  }
});
