import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { frames } from '#built/app/library.js';
import { framed } from '../support/models.js';
import { withModels } from '../support/scenes.js';

test('a run waits for a slow consumer', async (t) => {
  let grown = 0;
  const scenario = withModels(t, {
    steps: 5,
    plants: [{ text: framed('A', 'A --> FA', 'StartEach: { printf("."); }') }],
  });
  for await (const { step } of frames(scenario, { print: () => grown++ })) {
    await sleep(20);
    t.is(grown, step);
  }
  t.is(grown, 5);
});
