import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { readCheckpoint } from '#built/scenarios/recipe/checkpoint.js';
import { espalier, eventually, start } from '../support/cli.js';
import { STALK, TETRAHEDRON } from '../support/experiments.js';
import { fixture, folderWith } from '../support/files.js';

const GARDEN = `plants:
  - { model: birch, at: [1, 0, 0] }
  - { model: bean }
  - { model: beet, at: [-1, 0, 0], start: 2 }
  - { model: yew, at: [0, 0, 2], steps: 5 }
  - { model: stalk.l, at: [3, 0, 0], start: 11 }
obstacles:
  - { shape: cylinder, at: [0.05, 0, 0], radius: 0.02, height: 2 }
  - { shape: sphere, at: [0.1, 40, 2], radius: 0.3, loose: true }
pruning: [{ shape: mesh, file: form.obj, at: [0, 0, 2], scale: 0.03, plants: [3] }]
soil: { water: 5 }
light: { rays: 4 }
`;
const FILES = { 's.yaml': GARDEN, 'stalk.l': STALK, 'form.obj': TETRAHEDRON };
const NAMES = ['.csv', '.glb', '.str'];
const outputs = (name) => [...NAMES.flatMap((extension) => ['--out', name + extension]), '--threads', '1'];
const bytesOf = (folder, name) =>
  NAMES.map((extension) => readFileSync(join(folder, name + extension), 'latin1'));

test('a resumed run gives the bytes of an unbroken one, without the original files', async (t) => {
  const folder = folderWith(t, FILES);
  await Promise.all([
    espalier(folder, 'run', 's.yaml', '--steps', '15', ...outputs('whole')),
    espalier(folder, 'run', 's.yaml', '--steps', '10', '--no-output', '--checkpoint', 'c', '--threads', '1'),
  ]);
  for (const name of Object.keys(FILES)) rmSync(join(folder, name));
  const { status, stderr } = await espalier(folder, 'resume', 'c', '--steps', '15', ...outputs('resumed'));
  t.is(status, 0, stderr);
  t.notRegex(stderr, /from step 0/);
  t.deepEqual(bytesOf(folder, 'resumed'), bytesOf(folder, 'whole'));
});

const SLOW =
  'Lsystem: 1\nderivation length: 60\nStartEach: { i = 0; while (i < 5e6) { i = i + 1; } printf("."); }\nAxiom: A\nA --> F(nran(0, 1)) A\nendlsystem\n';

test('Ctrl-C saves, and the run goes on from there', async (t) => {
  const folder = folderWith(t, { 'm.l': SLOW });
  const { child, said, ended } = start(folder, 'run', 'm.l', '--no-output', '--checkpoint', 'c');
  await eventually(() => said.stdout.length > 2);
  child.kill('SIGINT');
  t.is((await ended).signal, 'SIGINT');
  const [resumed, whole] = await Promise.all([
    espalier(folder, 'resume', 'c', '--out', '-'),
    espalier(folder, 'run', 'm.l', '--out', '-'),
  ]);
  t.is(resumed.stdout, whole.stdout);
  t.is(said.stdout.length + /^\.*/.exec(resumed.stderr)[0].length, 60);
});

test('where the checkpoint cannot give the same bytes, the run starts again and says so', async (t) => {
  const folder = folderWith(t, { 'stalk.l': STALK });
  await espalier(folder, 'run', 'stalk.l', '--no-output', '--checkpoint', 'c');
  const [resumed, whole] = await Promise.all(
    [
      ['resume', 'c'],
      ['run', 'stalk.l'],
    ].map((words) => espalier(folder, ...words, '--steps', '1', '--out', '-')),
  );
  t.is(resumed.stdout, whole.stdout);
  t.regex(resumed.stderr, /from step 0/);
});

test('the fixture of format 1 goes on as its model does from the start', async (t) => {
  const [resumed, whole] = await Promise.all(
    [
      ['resume', 'format-1.save'],
      ['run', 'scenario.yaml'],
    ].map((words) => espalier(fixture('checkpoint'), ...words, '--steps', '9', '--out', '-')),
  );
  t.deepEqual([resumed.status, resumed.stdout], [0, whole.stdout]);
  t.notRegex(resumed.stderr, /from step 0/);
});

test('a damaged, short, newer or foreign file is refused with the reason', (t) => {
  const good = readFileSync(fixture('checkpoint/format-1.save'));
  const path = join(folderWith(t), 'c');
  for (const [bytes, message] of [
    [good.with(900, good[900] ^ 1), /damaged/],
    [good.subarray(0, -8), /cut short/],
    [good.subarray(0, 13), /cut short/],
    [good.with(12, 2), /format 2, and is newer/],
    [Buffer.from('plants: []'), /not a checkpoint/],
  ]) {
    writeFileSync(path, bytes);
    t.throws(() => readCheckpoint(path), { name: 'InputError', message });
  }
});

test('a run repeats exactly from its manifest, which is refused if an input was changed', async (t) => {
  const folder = folderWith(t, FILES);
  await espalier(folder, 'run', 's.yaml', '--steps', '6', '--seed', '7', '--set', 'LEAF=0.2', '--size', '32');
  for (const name of Object.keys(FILES)) rmSync(join(folder, name));
  await espalier(folder, 'run', 'out/s/manifest.json', '--out', 'again.csv');
  t.is(
    readFileSync(join(folder, 'again.csv'), 'utf8'),
    readFileSync(join(folder, 'out/s/metrics.csv'), 'utf8'),
  );

  const text = readFileSync(join(folder, 'out/s/manifest.json'), 'utf8');
  t.like(JSON.parse(text), { seed: 7, espalier: (await espalier(folder, '--version')).stdout.trim() });
  t.false(text.includes(folder));
  writeFileSync(join(folder, 'm.json'), text.replace('RISE 1', 'RISE 2'));
  t.regex(
    (await espalier(folder, 'run', 'm.json', '--no-output')).stderr,
    /stalk\.l does not match its hash/,
  );
  writeFileSync(join(folder, 'm.json'), text.replace('"own/stalk.l"', '"own/../../stalk.l"'));
  t.is((await espalier(folder, 'run', 'm.json', '--no-output')).status, 2);
  t.false(existsSync(join(folder, 'stalk.l')));
});

test("a checkpoint carries a .gltf file's buffer", async (t) => {
  const gltf = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: 'VEC3' }],
    bufferViews: [{ buffer: 0, byteLength: 36 }],
    buffers: [{ uri: 'roof.bin', byteLength: 36 }],
  };
  const folder = folderWith(t, {
    'roof.gltf': JSON.stringify(gltf),
    'roof.bin': Float32Array.of(-1, 2, -1, 1, 2, -1, 0, 2, 1),
    'm.l': 'axiom: !(0) F(5)',
    's.yaml': '{ plants: [{ model: m.l }], obstacles: [{ shape: mesh, file: roof.gltf }] }',
  });
  await espalier(folder, 'run', 's.yaml', '--no-output', '--checkpoint', 'c');
  rmSync(join(folder, 'roof.bin'));
  t.regex((await espalier(folder, 'resume', 'c', '--out', '-')).stdout, /F\(1\.99/);
});
