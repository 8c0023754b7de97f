import { spawn } from 'node:child_process';
import { once } from 'node:events';
import test from 'ava';
import { lastFrame } from '../support/scenes.js';
import { example } from '../support/servers.js';

test('the environment in Python grows the same plants as the service in JavaScript', async (t) => {
  const python = spawn('python3', [example('temperature.py'), '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  t.teardown(() => python.kill());
  const address = String((await once(python.stdout, 'data'))[0]).trim();
  const plants = [0, 0.6].map((y) => ({ model: example('frost.l'), at: [3 * y, y, 0] }));
  const wordsWith = async (more) =>
    (await lastFrame({ plants, ...more }, { allowCode: true })).plants.map((plant) => plant.word());
  const words = await wordsWith({ environment: { address } });
  t.deepEqual(words, await wordsWith({ services: [{ module: example('temperature.js') }] }));
  t.true(words[0].length > 2 * words[1].length);
});
