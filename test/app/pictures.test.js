import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { frame, project } from '#built/app/picture/camera.js';
import { cloudsOf, render } from '#built/app/picture/render.js';
import { setupFor } from '#built/app/picture/setup.js';
import { boundsOf } from '#built/protocol/geometry/vector.js';
import { assertNear, mean } from '../support/assert.js';
import { asGeometry, level, quads, randomCanopy } from '../support/canopies.js';
import { espalier } from '../support/cli.js';
import { folderWith } from '../support/files.js';

/** Each triangle is an organ, in one of seven colours. */
function pieceOf(canopy, more) {
  const mesh = asGeometry(canopy);
  const count = mesh.triangles.length / 3;
  return {
    at: [0, 0, 0],
    mesh,
    kind: new Uint8Array(count).fill(1),
    color: Uint32Array.from({ length: count }, (_, i) => i % 7),
    colors: Array.from({ length: 7 }, (_, i) => [i / 6, 1 - i / 6, (i % 3) / 2]),
    ...more,
  };
}

const CANOPY = pieceOf(randomCanopy({ leaves: 3000, leafAreaIndex: 1, side: 2 }));
/** Out of sight. Where there is glass, the camera casts rays instead of drawing. */
const GLASS = pieceOf(quads(level(500, [0, 0, 0.01, 0.01])), {
  isEndless: true,
  glazing: { clearness: 1, brightness: 0 },
});

test('a picture has the same bytes on any threads, up to its ragged last tiles', async (t) => {
  const floor = pieceOf(quads(level(0.4, [-2, -2, 4, 4])), { isEndless: true });
  const [one, three] = await Promise.all(
    [1, 3].map((threads) => render([CANOPY, floor], { size: [501, 261], threads })),
  );
  t.true(Buffer.from(one.data).equals(three.data));
});

for (const [name, pieces] of [
  ['leaves', [CANOPY]],
  [
    'leaves and a floor that reaches behind the camera',
    [CANOPY, pieceOf(quads(level(0.7, [-90, -90, 90, 90])), { isEndless: true })],
  ],
]) {
  test(`drawing shows the same ${name} as rays do`, async (t) => {
    const options = { size: [500], unlit: true };
    const [drawn, cast] = await Promise.all([render(pieces, options), render([...pieces, GLASS], options)]);
    t.true(new Set(drawn.data).size > 100);
    // Only a sample that lies on an edge, to within rounding, may differ.
    t.true(mean([...drawn.data].map((byte, i) => Number(byte !== cast.data[i]))) < 0.001);
  });
}

/** A plate of 1 m² at this height, in a frame of 12 m. Gives the linear blue of the ground around a point. */
async function groundUnderPlate(height, sun) {
  const corners = [-6, 6].map((place) => level(0.001, [place, place, place + 0.001, place + 0.001]));
  const pieces = [pieceOf(quads(level(height, [-0.5, -0.5, 0.5, 0.5]), ...corners))];
  const options = { size: [900], sun, camera: { azimuth: 180, elevation: 25 } };
  const bounds = boundsOf(pieces[0].mesh.vertices);
  const camera = frame(cloudsOf(pieces), bounds, setupFor(bounds, true, options).viewpoint, options.size);
  const { data, width } = await render(pieces, options);
  return (point) => {
    const [x, y] = project(camera, point).map(Math.floor);
    const around = [-2, -1, 0, 1, 2].flatMap((down) =>
      [-4, -2, 0, 2, 4].map((across) => (y + down) * width + x + across),
    );
    return mean(around.map((pixel) => ((data[3 * pixel + 2] / 255 + 0.055) / 1.055) ** 2.4));
  };
}

// The blue of the ground's albedo, the sun, the sky and the fill.
const [ALBEDO, SUN, SKY, FILL] = [0.3, 1.1, 0.7, 0.1];

test('a shadow falls where the sun puts it, however far that is from all that is seen', async (t) => {
  const blueAt = await groundUnderPlate(3, { zenith: 60, azimuth: 270 });
  const reach = 3 * Math.tan(Math.PI / 3);
  assertNear(t, blueAt([reach, 0, 0]), ALBEDO * (SKY + FILL), 0.005);
  assertNear(t, blueAt([-reach, 0, 0]), ALBEDO * (SUN / 2 + SKY + FILL), 0.005);
});

test('the ground under a plate loses the share of the sky that its view factor gives', async (t) => {
  const blueAt = await groundUnderPlate(1, { zenith: 60, azimuth: 270 });
  // Four rectangles with a corner above the point, whose sides are half their height: Howell's catalogue, case B-3.
  const side = 0.5 / Math.hypot(1, 0.5);
  const hidden = (4 / Math.PI) * side * Math.atan(side);
  assertNear(t, blueAt([0, 0, 0]), ALBEDO * (SUN / 2 + SKY * (1 - hidden) + FILL), 0.008);
});

test('a picture is written even if a file that is made meanwhile fails', async (t) => {
  const folder = folderWith(t, { 'm.l': 'axiom: F[+F]F' });
  symlinkSync('/dev/full', join(folder, 'full.csv'));
  const { status, stderr } = await espalier(folder, 'run', 'm.l', '--out', 'a.png', '--out', 'full.csv');
  t.is(status, 1);
  t.regex(stderr, /cannot write full\.csv/);
  t.true(existsSync(join(folder, 'a.png')));
});
