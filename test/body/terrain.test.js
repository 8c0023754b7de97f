import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { loadScenario } from '#built/scenarios/load/load.js';
import { assertNear } from '../support/assert.js';
import { atRest, beam, deepest, rod, stepsOf } from '../support/bodies.js';
import { espalier } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { answersIn } from '../support/scenes.js';

/** It rises by 1 in 10 toward the east. */
const SLOPE = {
  size: [10, 10],
  heights: [
    [0, 1],
    [0, 1],
  ],
};

/** The heights at which plants at these places stand, and what was warned of. */
async function standing(t, content, places, more = {}) {
  const file = join(folderWith(t, { dem: content }), 'dem');
  const { plants, warnings } = await loadScenario({
    terrain: { file, ...more },
    plants: places.map(([x, z]) => ({ model: 'weed', at: [x, 0, z] })),
  });
  return { heights: plants.map(({ at }) => at[1]), said: warnings.map(({ message }) => message).join() };
}

const CORNERS = [
  [-1, -0.5],
  [1, -0.5],
  [0, 0.5],
  [0.5, 0],
];
for (const [how, content, more = { size: [2, 1] }] of [
  ['plain', '1,2,3.5\n4,5,6\n'],
  ['with a mark, CRLF, a title and an empty row', '\uFEFFPlot 7\r\n\r\n1,2,3.5,\r\n4,5,6,\r\n'],
  ['with semicolons and decimal commas', '1;2;3,5\n4;5;6'],
  ['with spaces', ' 1 2  3.5\n 4 5 6', { cell: 1 }],
  ['as R writes it', '"","V1","V2","V3"\n"1",1,2,3.5\n"2",4,5,6'],
  ['as pandas writes it', ',0,1,2\n0,1,2,3.5\n1,4,5,6'],
  [
    'as points of a map',
    'X (m),Y (m),Z (m)\n-1,0.5,1\n0,0.5,2\n1,0.5,3.5\n-1,-0.5,4\n0,-0.5,5\n1,-0.5,6',
    {},
  ],
  [
    'as points with a row of units and a column of notes',
    'x,z,height,note\nm,m,m,\n1,0.5,6,peg\n-1,-0.5,1,peg\n0,-0.5,2,\n1,-0.5,3.5,rock\n-1,0.5,4,\n0,0.5,5,',
    {},
  ],
  ['as points of the scene', 'x,z,height\n1,0.5,6\n-1,-0.5,1\n0,-0.5,2\n1,-0.5,3.5\n-1,0.5,4\n0,0.5,5', {}],
  [
    'as an ASCII grid of centres',
    'NCOLS 3\r\nNROWS 2\r\nXLLCENTER -1\r\nYLLCENTER -0,5\r\nCELLSIZE 1\r\n1 2\r\n3,5 4 5 6\r\n',
    {},
  ],
]) {
  test(`a grid is read ${how}`, async (t) => {
    t.deepEqual(await standing(t, content, CORNERS, more), { heights: [1, 3.5, 5, 4], said: '' });
  });
}

const DEM =
  'ncols 3\nnrows 3\nxllcorner 500000\nyllcorner 5800000\ncellsize 10\nNODATA_value -9999\n301 302 303\n311 -9999 313\n321 322 323\n';

test('an ASCII grid lies at its map coordinates, out to the edges of its cells, and its gaps are filled', async (t) => {
  const { heights, said } = await standing(t, DEM, [
    [500005, -5800025],
    [500015, -5800015],
    [500029, -5800001],
  ]);
  t.deepEqual(heights, [301, 312, 323]);
  t.regex(said, /1 of the terrain's heights is missing/);
});

test('it is brought to the origin if the plants are there, and a plant beside it is warned of', async (t) => {
  const moved = await standing(t, DEM, [[0, -10]]);
  t.deepEqual(moved.heights, [302]);
  t.regex(moved.said, /its middle is put at the origin/);
  t.regex(
    (await standing(t, DEM, [[500015, 5800015]])).said,
    /plant 0 stands on the level ground beside the terrain/,
  );
});

for (const [content, message] of [
  [DEM.replace('322', '32x'), /dem:9: error: a height must be a number, not "32x"/],
  [DEM.replace(' 323', ''), /dem:9: error: the grid ends after 8 of its 3 × 3 heights/],
  [`${DEM}1`, /dem:10: error: the grid has more than/],
  [DEM.replace('cellsize', 'celsize'), /dem:5: .*"celsize" is no key.*cellsize/s],
  [DEM.replace('3\nnrows 3', '90000\nnrows 90000'), /past the limit of 4,200,000 heights/],
  [
    DEM.replace('500000', '5.2').replace('5800000', '52').replace('size 10', 'size 0.0003'),
    /seem to be in degrees/,
  ],
  [DEM.replace('302', '-32768'), /a height of -32768 m/],
  ['1,2,3\n4,5\n', /dem:2: error: this row has 2 values, where another has 3/],
  ['x,y,height\n0,0,#DIV/0!\n1,0,2\n0,1,3\n1,1,4', /dem:2: .*not "#DIV/],
  ['1,2\n3,4', /needs a "size"/],
]) {
  test(`a bad grid says ${message.source}`, (t) =>
    t.throwsAsync(standing(t, content, [[0, 0]]), { message }));
}

for (const [x, z] of [
  [0, 0],
  [500000, -5800000],
]) {
  test(`a limp shoot lies on the slope and a root goes into it, at ${x}, ${z}`, async (t) => {
    const text = `axiom: !(0.006) [&(180) ${rod(0.5, 5)}] F(0.1) -(60) ${rod(2, 40)}`;
    const { stems, tip } = await atRest(t, {
      terrain: { ...SLOPE, at: [x, 0, z] },
      plants: [{ text, at: [x, 0, z], tissue: { modulus: 1e6 } }],
    });
    const above = (point) => (point[1] - 0.5 - (point[0] - x) / 10) / Math.hypot(1, 0.1);
    assertNear(t, [stems[0].start[1], stems[4].end[1], above(tip)], [0.5, 0, 0.003], 1e-4);
    t.true(deepest(stems.slice(6), above) < 2e-4);
  });
}

test('a ridge casts its shadow as far as its height says, and the lit ground has no stripes', async (t) => {
  // Its foot is at x = 0, and with the sun 45° up in the west the shadow of its top, 3 m up at x = -1, ends at x = 2.
  const heights = [0, 1].map(() => [0, 0, 0, 0, 3, 0, 0, 0, 0, 0, 0].map((height) => height + 200));
  const text = 'query Light\naxiom: for(i = 0, 39)(@M(0.06 + i / 10, 0, 0.3) ?Light(0))';
  const { word } = await atRest(t, {
    steps: 1,
    terrain: { size: [10, 10], heights },
    light: { sun: { zenith: 45, azimuth: 270 } },
    plants: [{ text }],
  });
  assertNear(
    t,
    answersIn(word, 'Light').flat(),
    Array.from({ length: 40 }, (_, i) => Number(i >= 20)),
    1e-3,
  );
});

test('what the terrain absorbs counts as the ground in the balance', async (t) => {
  const folder = folderWith(t, {
    's.json': JSON.stringify({ terrain: SLOPE, plants: [{ model: 'm.l' }], light: { photons: 2000 } }),
    'm.l': 'axiom: A',
  });
  await espalier(folder, 'run', 's.json', '--out', 'b.json');
  t.like(JSON.parse(readFileSync(join(folder, 'b.json'))).bands[0], { absorbed: 0, ground: 1 });
});

test('the soil follows the surface', async (t) => {
  const text = 'query Water\naxiom: [f(0.05) ?Water(0.01)] [f(-0.05) ?Water(0.01)] [f(-0.35) ?Water(0.01)]';
  const plants = [-4, 4].map((x) => ({ text, at: [x, 0, 0] }));
  const [, last] = await stepsOf(t, { steps: 1, terrain: SLOPE, soil: { size: [10, 0.3, 2] }, plants });
  for (const { word } of last) t.deepEqual(answersIn(word, 'Water').flat(), [0, 0.01, 0]);
});

test('a loose box lands on the terrain, and bends the shoot that lies under it', async (t) => {
  const terrain = {
    size: [4, 4],
    heights: [
      [0, 0, 0, 0],
      [0, 1, 1, 0],
      [0, 1, 1, 0],
      [0, 0, 0, 0],
    ],
  };
  const obstacles = [{ shape: 'box', size: [0.2, 0.2, 0.2], at: [0.35, 1.3, 0], loose: true, mass: 5 }];
  const { stems } = await atRest(t, {
    steps: 6,
    terrain,
    obstacles,
    plants: [{ text: beam(0.002, 0.1, rod(0.4, 10)), tissue: { modulus: 1e8, density: 0 } }],
  });
  assertNear(t, stems[8].end[1], 1.002, 0.002);
});
