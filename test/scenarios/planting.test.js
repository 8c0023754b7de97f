import { join } from 'node:path';
import test from 'ava';
import { InputError } from '#built/app/library.js';
import { folderWith } from '../support/files.js';
import { lastFrame, probe, withModels } from '../support/scenes.js';

const planted = async (entry, seed) =>
  (await lastFrame({ steps: 0, seed, plants: [{ model: 'birch', ...entry }] })).plants;
const placesOf = async (entry, seed) => (await planted(entry, seed)).map(({ at }) => at);
const fromTable = (t, content) => planted({ positions: join(folderWith(t, { 'p.csv': content }), 'p.csv') });

test('a grid is centred on its place, and a row runs from it', async (t) => {
  t.deepEqual(await placesOf({ at: [10, 0, 0], grid: { columns: 2, rows: 2, spacing: [2, 4] } }), [
    [9, 0, -2],
    [11, 0, -2],
    [9, 0, 2],
    [11, 0, 2],
  ]);
  t.deepEqual(await placesOf({ row: { count: 3, to: [4, 0, 2] } }), [
    [0, 0, 0],
    [2, 0, 1],
    [4, 0, 2],
  ]);
});

test('random plants keep their gap and their plot, and follow the seed', async (t) => {
  const random = { count: 40, size: [6, 4], gap: 0.5 };
  const places = await placesOf({ random }, 1);
  t.is(places.length, 40);
  t.true(places.every(([x, , z]) => Math.abs(x) <= 3 && Math.abs(z) <= 2));
  t.true(
    places.every(([x, , z], i) => places.slice(0, i).every(([u, , w]) => Math.hypot(x - u, z - w) >= 0.5)),
  );
  t.deepEqual(await placesOf({ random }, 1), places);
  t.notDeepEqual(await placesOf({ random }, 2), places);
});

test('plants that cannot fit are refused', async (t) => {
  await t.throwsAsync(planted({ random: { count: 40, size: [1, 1], gap: 0.5 } }), {
    instanceOf: InputError,
    message: /of 40 plants found room/,
  });
});

test('species are planted in turn', async (t) => {
  const plants = await planted({ model: ['birch', 'yew'], row: { count: 3, to: [4, 0, 0] } });
  t.deepEqual(
    plants.map(({ name }) => name),
    ['birch', 'yew', 'birch'],
  );
});

test('a plant that starts later is younger by as much', async (t) => {
  const text = probe('A', 'A --> FA');
  const { plants } = await lastFrame(withModels(t, { steps: 5, plants: [{ text }, { text, start: 3 }] }));
  t.deepEqual(
    plants.map((plant) => plant.word()),
    ['FFFFFA', 'FFA'],
  );
});

for (const [name, content] of Object.entries({
  plain: 'x,z,model\n1.5,-2,yew\n0,3,\n',
  'with a byte-order mark and CRLF': '\uFEFFX (m),Z (m),Species\r\n1.5,-2,yew\r\n0,3,\r\n,,\r\n',
  'with semicolons and decimal commas': 'Plot 7;;\nx;z;model\n1,5;-2,0;"yew"\n0;3;\n',
  'as UTF-16 with tabs': Buffer.from('\uFEFFx\tz\tmodel\n1.5\t-2\tyew\n0\t3\t\n', 'utf16le'),
  'as a map, with y north': 'id,x,y,model\na,1.5,2,yew\nb,0,-3,\n',
})) {
  test(`a table of positions is read ${name}`, async (t) => {
    const plants = await fromTable(t, content);
    t.deepEqual(
      plants.map(({ name: model, at }) => [model, ...at]),
      [
        ['yew', 1.5, 0, -2],
        ['birch', 0, 0, 3],
      ],
    );
  });
}

test('a bad cell is named by file, line and cause', async (t) => {
  await t.throwsAsync(fromTable(t, 'x,z\n1,2\n3,far\n'), {
    instanceOf: InputError,
    message: /p\.csv:3.*z must be a number/,
  });
});

test("a spreadsheet's error value is refused, and a comment is passed over", async (t) => {
  await t.throwsAsync(fromTable(t, 'x,z\n#N/A,2\n3,4\n'), { message: /p\.csv:2.*x must be a number/ });
  t.is((await fromTable(t, 'x,z\n# Resown in May\n3,4\n')).length, 1);
});
