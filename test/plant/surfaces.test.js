// Where a test names cpfg, its numbers are from the geometry that cpfg exports.
import test from 'ava';
import { organArea } from '#built/protocol/geometry/organs.js';
import { assertNear, sum } from '../support/assert.js';
import { assertSameWord, compile, derive, drawn, framed } from '../support/models.js';

const patch = (heading) => `0 3 0 3 0 0
CONTACT POINT X: 1 Y: 0 Z: 0
END POINT X: 1 Y: 3 Z: 0
HEADING ${heading}
UP X: 0 Y: 0 Z: 1
SIZE: 2
blade
TOP COLOR: 0 DIFFUSE: 0 BOTTOM COLOR: 0 DIFFUSE: 0
AL: ~ A: ~ AR: ~
L: ~ R: ~
BL: ~ B: ~ BR: ~
${[0, 1, 2, 3].map((y) => [0, 1, 2, 3].map((x) => `${x} ${y} ${x + y === 0 ? 0.5 : 0}`).join('  ')).join('\n')}`;

const files = {
  'up.s': patch('X: 0 Y: 1 Z: 0'),
  'side.s': patch('X: 1 Y: 0 Z: 0'),
  'arch.con': 'cver 1 3\nname: arch\npoints: 3 7\ntype: or\nsamples: 8\n-2 0 0 3\n0 3 0 1\n4 0 0 3',
  'line.con': 'version: 1.4\npoints: 2\ntype: bspline\n0 0 0 3\n3 4 0 3',
  'one.ray': 'triangle\n0 0 0 0 0 1\n1 0 0 0 0 1\n0 1 0 0 0 1',
  'scene.dat':
    '#define R 2\nmaterial 0 0 0 1  1 0.5 0 1\npushmatrix translate 5 0 0 rotate 90 0 0 1 rectangle R 1 popmatrix sphere 1',
};
const organsOf = (axiom, view = '') =>
  drawn(axiom, '', { view: `line style: cylinder\n${view}`, files }).organs;
const areaOf = (organs) => sum(Array.from(organs.kind, (_, organ) => organArea(organs, organ)));

test('a Bézier surface stands where cpfg puts it', (t) => {
  assertNear(
    t,
    organsOf('~l(1,2,3)', 'surface: l up.s 4 1 1').vertices,
    [2, 0, -3, -4, 0, 0, 2, 12, 0, -4, 12, 0],
    1e-6,
  );
  assertNear(
    t,
    organsOf('~l', 'surface: l side.s 4 1 1').vertices,
    [0, 2, -1, 0, -4, 0, -6, 2, 0, -6, -4, 0],
    1e-6,
  );
});

test("as in cpfg, the turtle goes on from a surface's end point", (t) => {
  assertSameWord(
    t,
    derive(framed('~l(5)?P(0,0,0)'), 0, { view: 'surface: l up.s 4', files }),
    '~l(5)?P(0,6,0)',
  );
});

test('a surface of triangles is scaled', (t) => {
  assertNear(t, areaOf(organsOf('~t', 'tsurface: t one.ray 2')), 2, 1e-6);
});

test('patches over an even grid: Bézier spans it, B-spline and cardinal its middle', (t) => {
  const grid = Array.from({ length: 16 }, (_, i) => `@M(${i % 4},${i >> 2},0)@PC(1,${i >> 2},${i % 4})`).join(
    '',
  );
  assertNear(
    t,
    [1, 2, 3].map((type) => areaOf(organsOf(`@PS(1,${type})${grid}@PD(1,3,3)`))),
    [9, 1, 1],
    1e-5,
  );
});

test('an open contour makes a leaf, with the section that cpfg gives it', (t) => {
  const organs = organsOf('!(2)@#(1)@Gsf(3)@Ge(1)', 'contour: 1 arch.con\ncontour sides: 4');
  t.deepEqual([...organs.kind], [1]);
  assertNear(
    t,
    organs.vertices.subarray(0, 15),
    [0, 0, 2, 1.476, 0, 0.875, 1.928, 0, -0.838, 1.099, 0, -2.5, 0, 0, -4],
    3e-3,
  );
});

test('@Gr flares a generalised cylinder as in cpfg', (t) => {
  const middle = (flag) =>
    organsOf(`!(2)@!(3)@Gr(${flag})@Gr(0,0,45,1)@Gsf(3)@Gr(-30,0.75,0,0)@Ge(2)`).vertices.subarray(9, 12);
  assertNear(t, middle(0), [0, 1.519, -1.135], 1e-3);
  assertNear(t, middle(1), [0, 1.519, -1.406], 1e-3);
});

test('a generalised cylinder goes on in a branch and after it', (t) => {
  const organs = organsOf('@Gsf@Gc[+f@Ge]f@Ge');
  t.deepEqual([...organs.parent], [-1, 0, 0]);
  assertNear(t, organs.start.subarray(3), [0, 1, 0, 0, 1, 0], 1e-6);
});

test('a closed B-spline around a polygon of many sides is a torus', (t) => {
  const radius = (1 / (2 * Math.sin(Math.PI / 36))) * ((2 + Math.cos(Math.PI / 18)) / 3);
  assertNear(
    t,
    areaOf(organsOf(`!(1)@!(64){(4)${'f+(10)'.repeat(36)}}(4)`)) / (2 * Math.PI * radius * Math.PI),
    1,
    2e-3,
  );
});

test('a line tapers to the next width, but not to one in a branch', (t) => {
  assertNear(t, organsOf('!(2)F(3)[!(0.2)]!(1)F').endRadius, [0.5, 0.5], 1e-6);
});

test('discs and rings have the areas of their circles', (t) => {
  const polygonShare = (12 / Math.PI) * Math.sin(Math.PI / 12);
  assertNear(
    t,
    ['@c(2)', '@o(2)', '!(0.5)@bc(2)'].map((axiom) => areaOf(organsOf(axiom)) / polygonShare),
    [Math.PI, Math.PI, Math.PI],
    1e-5,
  );
});

test('a curve is followed by its length', (t) => {
  assertSameWord(
    t,
    derive(framed('A(curveGAL(1),curveX(1,0.2),curveY(1,0.5),curveY(1,7))'), 0, {
      view: 'curve: line.con',
      files,
    }),
    'A(5,0.6,2,4)',
    1e-3,
  );
});

test('colours step from their initial ones, front and back', (t) => {
  const { color, backColor } = drawn('F;@;@;F,(3)@,F', '', {
    view: 'initial color: 10 20\ncolor increment: 2 5',
  });
  t.deepEqual(
    [[...color], [...backColor]],
    [
      [10, 12, 3],
      [20, 30, 25],
    ],
  );
});

test('a label has its formatted text and its place', (t) => {
  t.like(drawn('F(2)@L("n = %.1f",0.25+1)').labels, [{ text: 'n = 1.2', position: [0, 2, 0] }]);
});

test('a background scene follows its transforms and materials', (t) => {
  const [rectangle, sphere] = compile('axiom: F', { view: 'background scene: scene.dat', files }).view.props;
  assertNear(t, rectangle.mesh.vertices, [5, 0, 0, 5, 2, 0, 4, 2, 0, 4, 0, 0], 1e-6);
  assertNear(t, Math.max(...sphere.mesh.vertices), 1, 1e-6);
  t.deepEqual(sphere.color, [1, 0.5, 0]);
});
