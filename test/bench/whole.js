// The benchmark models as whole processes, in turn with cpfg if it is on PATH.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI } from '../support/cli.js';
import { figure, inTurn, timed } from './measure.js';

const MODELS = ['crown', 'pipes', 'hedge', 'stand', 'canopy'];

export default async function whole() {
  const cwd = mkdtempSync(join(tmpdir(), 'espalier-'));
  cpSync(new URL('./models', import.meta.url), cwd, { recursive: true });
  for (const [name, content] of Object.entries({
    'm.v': 'angle increment: 45\n',
    'm.map': Buffer.alloc(768),
    'small.l': 'axiom: F\nF --> F[+F]F',
  }))
    writeFileSync(join(cwd, name), content);
  const hasCpfg = spawnSync('sh', ['-c', 'command -v cpfg']).status === 0;
  if (!hasCpfg) console.log('cpfg is not on PATH, so there are no ratios to it.');

  const peaks = {};
  const contender =
    (name, ...words) =>
    () => {
      const { seconds, mebibytes } = timed(words, {
        cwd,
        env: { ...process.env, QT_QPA_PLATFORM: 'offscreen' },
      });
      peaks[name] = mebibytes;
      return seconds;
    };
  for (const model of MODELS) {
    const environment = (flag) => (existsSync(join(cwd, `${model}.e`)) ? [flag, `${model}.e`] : []);
    const { ours, cpfg } = await inTurn({
      ours: contender(
        'ours',
        process.execPath,
        CLI,
        'run',
        `${model}.l`,
        ...environment('--env'),
        '--no-output',
      ),
      ...(hasCpfg && {
        cpfg: contender('cpfg', 'cpfg', '-g', '-m', 'm.map', ...environment('-e'), `${model}.l`, 'm.v'),
      }),
    });
    const peer = hasCpfg
      ? `; cpfg ${figure(cpfg)} s, ${peaks.cpfg} MiB; ${figure(cpfg / ours)} times as fast`
      : '';
    console.log(`${model}.l: ${figure(ours)} s, ${peaks.ours} MiB${peer}`);
  }
  const { small, bare } = await inTurn(
    {
      small: contender('small', process.execPath, CLI, 'run', 'small.l', '--out', '-'),
      bare: contender('bare', process.execPath, '-e', '0'),
    },
    11,
  );
  console.log(`a small closed model: ${figure(small)} s, ${figure(small / bare)} times "node -e 0"`);
  rmSync(cwd, { recursive: true });
}
