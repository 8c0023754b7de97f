import { join } from 'node:path';
import test from 'ava';
import * as library from '#built/app/library.js';
import { useBrowser } from '../support/browser.js';
import { ISOLATED, projectWith, serveFolder, tour } from '../support/bundles.js';

const open = useBrowser(test);
const FILES = {
  'main.js':
    "import * as library from 'espalier';\nimport { GardenObject } from 'espalier/three';\nimport * as three from 'three';\nObject.assign(window, { library, GardenObject, three });",
  'index.html': '<!doctype html><script type="module" src="main.js"></script>',
};

function withEsbuild(t) {
  const { folder, tool } = projectWith(t, { ...FILES, 'dist/index.html': FILES['index.html'] });
  tool('esbuild', 'main.js', '--bundle', '--outfile=dist/main.js');
  return join(folder, 'dist');
}

function withVite(t) {
  const { folder, tool } = projectWith(t, FILES);
  tool('vite', 'build');
  return join(folder, 'dist');
}

for (const [name, bundle, headers] of [
  ['esbuild, without isolation', withEsbuild, {}],
  ['Vite, with isolation', withVite, ISOLATED],
])
  test(`bundled by ${name}, the library gives Node's words`, async (t) => {
    const { page, faults } = await open(t, await serveFolder(t, bundle(t), headers));
    t.is(await page.evaluate(`(${tour})(library)`), await tour(library));
    t.deepEqual(faults, []);
  });

test('in an isolated page a thread for light joins a garden, and changes no word', async (t) => {
  const { page, faults } = await open(t, await serveFolder(t, withEsbuild(t), ISOLATED));
  const names = [];
  const helper = new Promise((resolve) =>
    page.on('worker', async (worker) => {
      names.push(await worker.evaluate(() => self.name));
      if (names.includes('espalier light')) resolve();
    }),
  );
  await page.evaluate(async () => {
    window.garden = await window.library.openGarden('competition', { seed: 2, threads: 2 });
    await window.garden.step(2);
  });
  await helper;
  const words = await page.evaluate(async () =>
    (await window.garden.step(6)).plants.map((plant) => plant.word()),
  );
  const garden = await library.openGarden('competition', { seed: 2, threads: 1 });
  t.teardown(() => garden.close());
  t.deepEqual(
    words,
    (await garden.step(8)).plants.map((plant) => plant.word()),
  );
  t.deepEqual([names.sort(), faults], [['espalier environment', 'espalier garden', 'espalier light'], []]);
});

test('a model that never ends leaves the page alive, and closing its garden stops it', async (t) => {
  const { page } = await open(t, await serveFolder(t, withEsbuild(t)));
  const message = await page.evaluate(async () => {
    // Each step stays within the limit on loops, which a fast machine would reach before the garden is closed.
    const source =
      'Lsystem: 1\nStartEach: { x = 0; while (x < 50000000) { x = x + 1; } }\nAxiom: F\nF --> F\nendlsystem';
    const garden = await window.library.openGarden({ plants: [{ source }] });
    const stepping = garden.step(1e9).catch((error) => error.message);
    await new Promise((resolve) => setTimeout(resolve, 100));
    await garden.close();
    return stepping;
  });
  t.regex(message, /has been closed/);
});

test('three.js draws a frame, and then a later one in the same object', async (t) => {
  const { page, faults } = await open(t, await serveFolder(t, withEsbuild(t)));
  const heights = await page.evaluate(async () => {
    const { library, GardenObject, three } = window;
    const renderer = new three.WebGLRenderer();
    renderer.setSize(100, 100);
    const camera = new three.OrthographicCamera(-5, 5, 10, 0, -5, 5);
    const garden = await library.openGarden({ plants: [{ source: 'axiom: !(1) A\nA --> F(1) A' }] });
    const object = new GardenObject();
    const scene = new three.Scene().add(object, new three.AmbientLight());
    const found = [];
    for (const steps of [2, 5]) {
      object.update(await garden.step(steps));
      renderer.render(scene, camera);
      const [gl, column] = [renderer.getContext(), new Uint8Array(400)];
      gl.readPixels(50, 0, 1, 100, gl.RGBA, gl.UNSIGNED_BYTE, column);
      found.push(column.filter((value, i) => i % 4 === 1 && value > 0).length);
    }
    return found;
  });
  t.deepEqual([heights, faults], [[20, 70], []]);
});
