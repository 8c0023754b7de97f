// Makes rabbit.obj, a closed mesh 1.7 m tall: node rabbit.js > rabbit.obj
// The rabbit is a blend of ellipsoids. Each grid cell that its surface crosses gets a vertex, and each
// grid edge that it crosses gets a face between the four cells around that edge.

/** Centre, then radii. */
const PARTS = [
  [
    [-0.05, 0.38, 0],
    [0.55, 0.46, 0.38],
  ],
  [
    [0.27, 0.6, 0],
    [0.27, 0.4, 0.27],
  ],
  [
    [0.47, 1.03, 0],
    [0.3, 0.21, 0.2],
  ],
  [
    [0.38, 1.42, 0.09],
    [0.1, 0.32, 0.08],
  ],
  [
    [0.16, 1.36, -0.07],
    [0.1, 0.3, 0.08],
  ],
  [
    [0.5, 0.08, 0],
    [0.27, 0.12, 0.24],
  ],
  [
    [-0.67, 0.25, 0],
    [0.15, 0.15, 0.15],
  ],
];
const [CELL, BLEND, CELLS] = [0.06, 0.025, 34];

function distance(point) {
  const each = PARTS.map(
    ([centre, radii]) =>
      (Math.hypot(...point.map((value, axis) => (value - centre[axis]) / radii[axis])) - 1) *
      Math.min(...radii),
  );
  return -BLEND * Math.log(each.reduce((sum, own) => sum + Math.exp(-own / BLEND), 0));
}

const pointAt = ([x, y, z]) => [(x - CELLS / 2) * CELL, (y - 3) * CELL, (z - CELLS / 2) * CELL];
const stepped = (node, axis, by) => node.with(axis % 3, node[axis % 3] + by);
const cells = new Map();
const faces = [];

for (let i = 0; i < 3 * CELLS ** 3; i++) {
  const axis = i % 3;
  const node = [1, CELLS, CELLS ** 2].map((stride) => Math.floor(i / 3 / stride) % CELLS);
  const [here, there] = [node, stepped(node, axis, 1)].map((own) => distance(pointAt(own)));
  if (here < 0 === there < 0) continue;
  const crossing = pointAt(stepped(node, axis, here / (here - there)));
  const around = [
    [0, 0],
    [-1, 0],
    [-1, -1],
    [0, -1],
  ].map(([u, v]) => {
    const key = stepped(stepped(node, axis + 1, u), axis + 2, v).join();
    if (!cells.has(key)) cells.set(key, { number: cells.size + 1, crossings: [] });
    cells.get(key).crossings.push(crossing);
    return cells.get(key).number;
  });
  faces.push(here < 0 ? around : around.reverse());
}

for (const { crossings } of cells.values()) {
  console.log(
    'v',
    ...[0, 1, 2].map((axis) =>
      (crossings.reduce((sum, point) => sum + point[axis], 0) / crossings.length).toFixed(3),
    ),
  );
}
for (const face of faces) console.log('f', face.join(' '));
