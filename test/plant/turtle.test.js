import test from 'ava';
import { organArea, triangleArea } from '#built/protocol/geometry/organs.js';
import { tessellate } from '#built/protocol/geometry/tessellate.js';
import { assertNear, sum } from '../support/assert.js';
import { compile, derive, drawn, framed, grow } from '../support/models.js';
import { seeded } from '../support/random.js';

const meshArea = ({ vertices, triangles }) =>
  sum(Array.from({ length: triangles.length / 3 }, (_, i) => triangleArea(vertices, triangles, i)));

test('stems know their ends, their radius and the stem that carries them', (t) => {
  const { organs } = drawn('!(0.2)F(2)[+(90)!(0.1)F(1)]f(1)G(3)');
  t.deepEqual([...organs.parent], [-1, 0, 0]);
  assertNear(t, organs.end, [0, 2, 0, -1, 2, 0, 0, 6, 0], 1e-6);
  assertNear(t, organs.startRadius, [0.1, 0.05, 0.1], 1e-7);
});

test("a stem's triangles have the area of its cylinder, with however few sides", (t) => {
  const { organs } = drawn('@!(3)!(0.002)F(5)');
  assertNear(t, organArea(organs, 0), Math.PI * 0.002 * 5, 1e-7);
  assertNear(t, meshArea(tessellate(organs)), Math.PI * 0.002 * 5, 1e-5);
});

test('a concave polygon has its own area, not that of a fan', (t) => {
  const { organs } = drawn('{@M(2,0,0).@M(2,1,0).@M(1,1,0).@M(1,2,0).@M(0,2,0).@M(0,0,0).}');
  t.deepEqual([...organs.kind], [1]);
  assertNear(t, organArea(organs, 0), 3, 1e-6);
});

test('polygons nest, and moves make their corners', (t) => {
  const { organs } = drawn('{f(2)-(90)f(2)[{.g(1).-(90)g(1).}]-(90)f(2)-(90)f(2)}');
  assertNear(t, [organArea(organs, 0), organArea(organs, 1)], [0.5, 4], 1e-6);
});

test('a leaf lies along the heading and scales with its parameter', (t) => {
  const { organs } = drawn('~k~k(3)', 'surface: k kite');
  assertNear(t, organs.end, [0, 1, 0, 0, 3, 0], 1e-6);
  assertNear(t, organArea(organs, 1) / organArea(organs, 0), 9, 1e-5);
});

test('@O takes a diameter', (t) => {
  assertNear(t, organArea(drawn('@O(2)').organs, 0), 4 * Math.PI, 1e-6);
});

test('a tropism turns a stem by its elasticity times the sine of its angle to the pull', (t) => {
  const { organs } = drawn('-(30)F', 'tropism: T: 0 -1 0 E: 0.2');
  const angle = Math.PI / 6 + 0.2 * Math.sin(Math.PI / 6);
  assertNear(t, organs.end, [Math.sin(angle), Math.cos(angle), 0], 1e-6);
});

test('a declared name is one module, and an undeclared one is its letters', (t) => {
  t.is(derive(framed('Leaf(1)L', 'L --> X', 'module Leaf')), 'Leaf(1)X');
  t.is(derive(framed('Leaf(1)L', 'L --> X')), 'Xeaf(1)X');
  t.is(compile(framed('?Light(0)')).queries.size, 0);
});

test('drawing a plant does not change how it grows', (t) => {
  const { plant } = grow(framed('A', 'A --> B(ran(1))A\nhomomorphism\nB(x) --> F(ran(1))'), 2);
  plant.snapshot().drawing();
  plant.step();
  // The first numbers of POSIX drand48 after srand48(0).
  assertNear(t, plant.snapshot().word.parameters.subarray(0, 3), [0.170828, 0.749902, 0.096372], 1e-6);
});

test('the plain walk answers ?P, ?H, ?L and ?U with the bits that the whole turtle gives (seed 6)', (t) => {
  const random = seeded(6);
  const pieces = [
    'F(#)',
    'f',
    '+(#)',
    '-',
    '&(#)',
    '^(#)',
    '/(#)',
    '\\(#)',
    '|',
    '[',
    ']',
    '?P(0,0,0)',
    '?H(0,0)',
    '?L(0,0,0)',
    '?U(0,0,0)',
  ];
  const axiom = Array.from({ length: 3000 }, () =>
    pieces[Math.floor(pieces.length * random())].replace('#', (90 * random()).toFixed(3)),
  ).join('');
  // Only the whole turtle knows @D.
  const [plain, whole] = ['', '@D'].map(
    (command) => grow(framed(command + axiom, '', 'precision: 64'), 0).plant.snapshot().word,
  );
  t.deepEqual(
    ...[plain, whole].map(({ parameters, parameterCount }) => parameters.subarray(0, parameterCount)),
  );
});

test('it agrees with the whole turtle on a shrub that is cut where ?P leaves a box', (t) => {
  const rules = `A(k) > ?P(x,y,z) : fabs(x) > 6 || fabs(z) > 6 || y > 14 --> %
A(k) --> /(97)[+(33)FA(k+1)?P(0,0,0)]-(19)FA(k+1)`;
  const [plain, whole] = ['', '@D'].map((command) =>
    derive(framed(`${command}FA(0)?P(0,0,0)`, rules, 'precision: 64'), 13),
  );
  t.true(plain.length > 100_000);
  t.true(`@D${plain}` === whole);
});
