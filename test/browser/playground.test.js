import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { parse } from 'csv-parse/sync';
import { decode } from 'fast-png';
import { unzipSync } from 'fflate';
import validator from 'gltf-validator';
import { fragmentOf } from '#built/app/studio/work/archive.js';
import { builtins } from '#built/scenarios/load/builtins.js';
import { assertNear } from '../support/assert.js';
import { atStep, pixels, useBrowser } from '../support/browser.js';
import { ROOT, serveFolder } from '../support/bundles.js';
import { espalier, eventually, start } from '../support/cli.js';
import { fixture, folderWith } from '../support/files.js';
import {
  button,
  DESK,
  downloaded,
  drag,
  drop,
  isXHandle,
  isYHandle,
  regrown,
  scenarioOf,
  textOf,
  tipOf,
  TREE,
  type,
} from '../support/studio.js';

const open = useBrowser(test);
const SITE = join(ROOT, 'dist/site');
const SCENARIO = `# My tree.
plants:
  - model: tree.l # the only one
obstacles:
  # A stake
  - shape: cylinder
    at: [-1, 0, 0] # west of it
    radius: 0.05
    height: 2
`;
const isBranch = ([r, g, b]) => b > 50 && b < 200 && r + g < 40;

const linkTo = (files) => fragmentOf({ main: Object.keys(files)[0], files: new Map(Object.entries(files)) });

async function withTree(t, viewport = DESK, options = undefined) {
  const opened = await open(
    t,
    (await serveFolder(t, SITE)) + linkTo({ 'my.yaml': SCENARIO, 'tree.l': TREE }),
    viewport,
    options,
  );
  await atStep(opened.page, 3, 3);
  return opened;
}

const heightOf = async (page) =>
  Number(parse(await downloaded(page, 'Metrics'), { columns: true }).at(-1).height);

test('espalier play shows a plant from one request of under 1.5 MB, and may use threads', async (t) => {
  const server = start(folderWith(t), 'play', '--port', '0');
  t.teardown(() => (server.child.kill(), server.ended));
  const [address] = await eventually(() => /http:\S+/.exec(server.said.stdout));
  const { page, faults, requests } = await open(t, address, DESK);
  await atStep(page, 12, 12);
  t.true((await pixels(page, ([r, g, b]) => g > r + 30 && g > b + 30)).length > 3000);
  t.deepEqual([faults, requests.filter((url) => !url.startsWith('blob:'))], [[], [address]]);
  t.true(gzipSync(readFileSync(join(SITE, 'index.html'))).length < 1.5e6);
  t.true(await page.evaluate(() => crossOriginIsolated));
  t.regex(await page.locator('#scale').textContent(), /^[125]0? c?m$/);
});

test('from a file, the gallery has a picture of every built-in, and opens one with its model', async (t) => {
  const { page, faults } = await open(t, pathToFileURL(join(SITE, 'index.html')).href, DESK);
  await button(page, 'Gallery').click();
  await page.locator('.card').first().waitFor();
  t.deepEqual(
    (await page.locator('.card strong').allTextContents()).sort(),
    builtins()
      .map(({ name }) => name)
      .sort(),
  );
  await page
    .locator('.card img')
    .evaluateAll((images) =>
      Promise.all(images.map((image) => Object.assign(image, { loading: 'eager' }).decode())),
    );
  await page.getByRole('button', { name: /^bough/ }).click();
  await page.getByRole('heading', { name: 'bough' }).waitFor();
  t.regex(await textOf(page, 'apple.l'), /apple/i);
  t.deepEqual(faults, []);
});

test('an error is marked where it is as one types, and keys and queries are completed', async (t) => {
  const { page } = await withTree(t);
  await textOf(page, 'tree.l');
  await type(page, TREE.replace('F(RISE)', 'F(RIZE)'));
  t.is(await page.locator('.cm-lintRange-error').textContent(), 'RIZE');
  t.regex(await page.locator('#error').textContent(), /^tree.l:7:9: error/);
  t.true((await pixels(page, isBranch)).length > 100);

  const complete = async (typed, offered) => {
    await page.keyboard.type(typed);
    await page.getByRole('option', { name: offered }).first().click();
  };
  await type(page, 'axiom: F ');
  await complete('?Li', '?Light');
  t.is(await textOf(page), 'query Light\naxiom: F ?Light');
  await textOf(page, 'my.yaml');
  await type(page, 'plants: [{ model: tree.l }]\n');
  await complete('obs', 'obstacles');
  await complete('[{ shape: cy', 'cylinder');
  await page.keyboard.type(', ');
  await page.keyboard.press('Control+Space');
  await page.getByRole('option', { name: 'radius' }).waitFor();
  t.is(
    await page
      .locator('.cm-tooltip')
      .getByRole('option', { name: /^(size|shape|normal)$/ })
      .count(),
    0,
  );
  t.regex(await textOf(page), /obstacles: \[\{ shape: cylinder, $/);
});

test('an endless model and an exploding one leave the page alive', async (t) => {
  const { page } = await withTree(t);
  await textOf(page, 'tree.l');
  await type(page, 'derivation length: 2000000000\naxiom: F\nF --> F');
  await page.getByText(/Growing: step \d{3}/).waitFor();
  await button(page, 'Stop').click();
  await page.locator('#status').waitFor({ state: 'hidden' });
  await type(page, `derivation length: 60\naxiom: A\nA --> ${'A'.repeat(50)}`);
  await page
    .locator('#error')
    .getByText(/limit of 10,000,000/)
    .waitFor();
  await regrown(page, () => type(page, TREE));
  t.true((await heightOf(page)) > 3);
});

test('handles move, resize and turn a pole; the text follows with its comments, and undo takes each back', async (t) => {
  const { page, faults } = await withTree(t);
  await page.mouse.click(...(await tipOf(page, ([r, g, b]) => r > b + 50 && g > b + 25 && r < 215, [0, -1])));
  await regrown(page, async () => drag(page, await tipOf(page, isXHandle, [1, 0]), [-40, 0]));
  const moved = await textOf(page);
  const [x] = (await scenarioOf(page)).obstacles[0].at;
  t.true(x < -1.1 && x > -1.6);
  t.is(moved, SCENARIO.replace('[-1,', `[${x},`));

  await page.getByLabel('Resize').check();
  await regrown(page, async () => drag(page, await tipOf(page, isYHandle, [0, -1]), [0, -25]));
  const { height, radius } = (await scenarioOf(page)).obstacles[0];
  t.true(height > 2.3 && radius === 0.05);
  await page.getByLabel('Turn', { exact: true }).check();
  await regrown(page, async () => drag(page, await tipOf(page, isYHandle, [0, 1], 8), [40, 0]));
  const [tilt, turn] = (await scenarioOf(page)).obstacles[0].rotate;
  t.true(tilt === 0 && Math.abs(turn) > 10);

  for (let i = 0; i < 3; i++) await page.keyboard.press('ControlOrMeta+z');
  t.is(await textOf(page), SCENARIO);
  await button(page, 'Redo').click();
  t.is(await textOf(page), moved);
  t.deepEqual(faults, []);
});

test('the sun and a plant are dragged too', async (t) => {
  const { page } = await withTree(t);
  await regrown(page, () => button(page, 'Sun').click());
  const before = (await scenarioOf(page)).light.sun;
  await regrown(page, async () => drag(page, await tipOf(page, isYHandle, [0, -1]), [0, -60]));
  const after = (await scenarioOf(page)).light.sun;
  t.true(after.zenith < before.zenith - 3);
  t.is(after.azimuth, before.azimuth);
  await page.locator('#things').selectOption({ label: 'Plant 0: tree' });
  await regrown(page, async () => drag(page, await tipOf(page, isXHandle, [1, 0]), [50, 0]));
  t.regex(await textOf(page), /model: tree.l # the only one\n {4}at: \[0\.\d+, 0, 0\]\n/);
});

test('a cut and a tie are written into the scenario, whose files repeat the run on the command line', async (t) => {
  const { page } = await withTree(t);
  await page.mouse.click(...(await tipOf(page, isBranch, [0, -1])));
  await regrown(page, () => button(page, 'Cut').click());
  await page.mouse.click(...(await tipOf(page, isBranch, [0, -1])));
  await regrown(page, () => button(page, 'Tie down').click());
  const { steps, changes, ties } = await scenarioOf(page);
  t.like(
    { steps, changes, ties },
    { steps: 5, changes: [{ step: 4, plant: 0 }], ties: [{ plant: 0, from: 5 }] },
  );

  const table = String(await downloaded(page, 'Its organs'));
  const organs = parse(table, { columns: true, cast: true });
  t.is(organs.length, 5 * 3 - 1);
  const { near, to } = ties[0];
  t.true(to[1] < near[1] - 0.3);
  t.true(organs.some(({ x1, y1, z1 }) => Math.hypot(x1 - to[0], y1 - to[1], z1 - to[2]) < 0.02));
  const folder = folderWith(t, unzipSync(await downloaded(page, 'The files themselves')));
  t.is((await espalier(folder, 'run', 'my.yaml', '--organs', 'organs.csv')).status, 0);
  const shapeIn = (text) => parse(text).map((row) => row.slice(0, 12));
  t.deepEqual(shapeIn(readFileSync(join(folder, 'organs.csv'))), shapeIn(table));
});

test('a slider has its comment as a label and writes into the model; the picture and the glTF are sound', async (t) => {
  const { page } = await withTree(t);
  const before = await heightOf(page);
  await regrown(page, () =>
    page.getByRole('slider', { name: 'how much the trunk gains in a step' }).fill('1.5'),
  );
  t.is(await textOf(page), TREE.replace('RISE = 1   ', 'RISE = 1.5 '));
  assertNear(t, (await heightOf(page)) - before, 1.5, 1e-4);
  await page.locator('#step').fill('1');
  await atStep(page, 1, 3);
  t.is(parse(await downloaded(page, 'Its organs')).length, 1 + 3);
  t.is(
    (await validator.validateBytes(new Uint8Array(await downloaded(page, 'This step in 3D')))).issues
      .numErrors,
    0,
  );
  t.is(decode(await downloaded(page, 'Picture')).width, (await page.locator('#canvas').boundingBox()).width);
});

test('a dropped model starts a work, and a dropped mesh in millimetres is brought to its size', async (t) => {
  const { page, faults } = await withTree(t);
  await regrown(page, () =>
    drop(page, { 'Mý weed.l': Buffer.from('\uFEFFn = 2\r\naxiom: F\r\nF --> F[+F]F', 'utf16le') }),
  );
  t.is(await textOf(page), 'n = 2\naxiom: F\nF --> F[+F]F');
  await drop(page, {
    'rock.obj': 'v 0 0 0\nv 2000 0 0\nv 0 2000 0\nv 0 0 2000\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n',
  });
  await page.getByText(/scaled by 0.002/).waitFor();
  t.like((await scenarioOf(page)).obstacles, [{ shape: 'mesh', file: 'rock.obj', scale: 0.002 }]);
  await regrown(page, () => drop(page, { 'quantized.gltf': readFileSync(fixture('meshes/quantized.gltf')) }));
  t.false(await page.locator('#error').isVisible());
  for (let i = 0; i < 3; i++) await button(page, 'Undo').click();
  t.is(await textOf(page), SCENARIO);
  t.deepEqual(faults, []);
});

test('work survives a reload, goes whole into a link, and is not lost by opening another', async (t) => {
  const { page } = await withTree(t);
  await button(page, 'Wall').click();
  const text = await textOf(page);
  await page.reload();
  await atStep(page, 3, 3);
  t.is(await textOf(page), text);

  await button(page, 'Link').click();
  const other = (await open(t, await page.getByLabel('The link').inputValue(), DESK)).page;
  await atStep(other, 3, 3);
  t.deepEqual([await textOf(other), await textOf(other, 'tree.l')], [text, TREE]);

  await page.keyboard.press('Escape');
  await page.evaluate(
    (fragment) => (location.hash = fragment),
    linkTo({ 'other.yaml': 'plants: [{ model: weed }]' }),
  );
  await page.getByRole('heading', { name: 'other' }).waitFor();
  await page.reload();
  await button(page, 'Gallery').click();
  await page.getByRole('button', { name: /^my / }).click();
  t.is(await textOf(page), text);
});

test('a link that arrives while the page is starting is opened', async (t) => {
  const { page } = await withTree(t);
  // The page waits for its worker's first message, which is held back until the link has come.
  await page.addInitScript(() => {
    const isLinked = new Promise((resolve) => addEventListener('hashchange', resolve));
    const { addEventListener: listen, postMessage: post } = Worker.prototype;
    Worker.prototype.addEventListener = function (type, listener) {
      listen.call(this, type, (event) => isLinked.then(() => setTimeout(listener, 0, event)));
    };
    Worker.prototype.postMessage = function (order, ...rest) {
      if (JSON.stringify(order).includes('my.yaml')) globalThis.hasChosenWork = true;
      post.call(this, order, ...rest);
    };
  });
  await page.reload();
  await page.waitForFunction(() => globalThis.hasChosenWork);
  await page.evaluate(
    (fragment) => (location.hash = fragment),
    linkTo({ 'other.yaml': 'plants: [{ model: weed }]' }),
  );
  await page.getByRole('heading', { name: 'other' }).waitFor();
  t.is(await textOf(page), 'plants: [{ model: weed }]');
});

test('a link runs no code and fetches nothing', async (t) => {
  const address = await serveFolder(t, SITE);
  const { page, requests } = await open(t, address, DESK);
  const far = `${address}far.bin`;
  const name = '<img src=x onerror=alert(1)>';
  for (const [files, refusal] of [
    [
      { 'a.yaml': 'plants: [{ model: weed }]\nservices: [{ module: a.js }]', 'a.js': 'fetch("/ran")' },
      /a.js is a program/,
    ],
    [
      { 'a.yaml': `plants: [{ model: birch }]\nenvironment: { address: "${new URL(address).host}" }` },
      /a browser cannot reach/,
    ],
    [
      {
        'a.yaml': 'plants: [{ model: weed }]\nobstacles: [{ shape: mesh, file: a.gltf }]',
        'a.gltf': JSON.stringify({ asset: { version: '2.0' }, buffers: [{ uri: far, byteLength: 8 }] }),
      },
      /far.bin.*no such file/,
    ],
    [{ [`${name}.yaml`]: `plants: [{ model: "${name}.l" }]`, [`${name}.l`]: `#error ${name}` }, /onerror/],
  ]) {
    await page.evaluate((fragment) => (location.hash = fragment), linkTo(files));
    await page.locator('#error').getByText(refusal).waitFor();
  }
  await page.evaluate((fragment) => (location.hash = fragment), linkTo({ 'a.yaml': SCENARIO }).slice(0, -20));
  await page.getByText('This link is damaged').waitFor();
  t.is(await page.locator('img:not(.cm-widgetBuffer)').count(), 0);
  t.deepEqual(
    requests.filter((url) => !url.startsWith('blob:')),
    [address],
  );
});

test('by keyboard alone, a wall is added and moved, and a branch is picked and cut', async (t) => {
  const { page } = await withTree(t);
  const tabTo = async (name) => {
    for (let presses = 0; presses < 60; presses++) {
      await page.keyboard.press('Tab');
      if (
        await page.evaluate(
          (own) => [document.activeElement.ariaLabel, document.activeElement.textContent].includes(own),
          name,
        )
      )
        return;
    }
    t.fail(`Tab does not reach ${name}`);
  };
  await tabTo('Wall');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Shift+ArrowRight');
  await tabTo('Size y');
  await page.keyboard.type('0.75');
  await regrown(page, () => page.keyboard.press('Enter'));
  const { at, size } = (await scenarioOf(page)).obstacles[1];
  t.deepEqual([at[0], size[1]], [0.05, 0.75]);
  await tabTo('Next branch');
  for (const key of [']', '.', '.']) await page.keyboard.press(key);
  await regrown(page, () => page.keyboard.press('x'));
  assertNear(t, await heightOf(page), 2.6, 0.1);
});

test('on a tablet all is within the screen, and a finger drags a handle', async (t) => {
  const { page } = await withTree(t, { width: 768, height: 1024 }, { hasTouch: true, isMobile: true });
  t.deepEqual(
    await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]),
    [768, 1024],
  );
  t.true((await button(page, 'Wall').boundingBox()).height >= 40);
  await regrown(page, () => button(page, 'Wall').tap());
  const [x, y] = await tipOf(page, isXHandle, [1, 0]);
  const touch = await page.context().newCDPSession(page);
  for (const [type, right] of [['touchStart', 0], ['touchMove', 30], ['touchMove', 60], ['touchEnd']])
    await touch.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: right === undefined ? [] : [{ x: x + right, y }],
    });
  t.true(await eventually(async () => (await scenarioOf(page)).obstacles[1].at[0] > 0.2));
});
