// The cantilevers' drop, shortening and angle are those of the elastica equation, to five places.
import test from 'ava';
import { assertNear } from '../support/assert.js';
import { atRest, beam, G, load, minus, rigidity, rod } from '../support/bodies.js';
import { answersIn } from '../support/scenes.js';

const RADIUS = 0.004;
const MODULUS = 1e9;
const EI = rigidity(MODULUS, RADIUS);
const AREA = Math.PI * RADIUS ** 2;
const WEIGHTLESS = { modulus: MODULUS, density: 0 };
/** The tissue with which wL³/EI has this value. */
const heavy = (ratio) => ({ modulus: MODULUS, density: (ratio * EI) / AREA / G });

function assertCantilever(t, { tip, stems }, [drop, shortening, angle]) {
  const [x, y] = minus(tip, stems.at(-1).start);
  assertNear(t, [3 - tip[1], 1 - tip[0], tip[2], Math.atan2(-y, x)], [drop, shortening, 0, angle], 0.005);
}

for (const [ratio, ...answer] of [
  [1, 0.30172, 0.05643, 0.46135],
  [2, 0.49346, 0.16064, 0.78175],
  [5, 0.71379, 0.38763, 1.21537],
  [10, 0.81061, 0.555, 1.43029],
]) {
  test(`a cantilever with a load at its tip follows the elastica, at PL²/EI = ${ratio}`, async (t) => {
    const text = beam(RADIUS, 3, rod() + load(ratio * EI));
    assertCantilever(t, await atRest(t, { plants: [{ text, tissue: WEIGHTLESS }] }), answer);
  });
}

for (const [ratio, ...answer] of [
  [1, 0.12347, 0.00875, 0.16512],
  [2, 0.23851, 0.03311, 0.32159],
  [5, 0.49591, 0.15334, 0.697],
  [10, 0.7002, 0.34365, 1.05264],
]) {
  test(`a cantilever under its own weight follows the elastica, at wL³/EI = ${ratio}`, async (t) => {
    assertCantilever(
      t,
      await atRest(t, { plants: [{ text: beam(RADIUS, 3), tissue: heavy(ratio) }] }),
      answer,
    );
  });
}

test("an upright column stands 1% below Greenhill's load, and buckles 1% above it", async (t) => {
  const leanAt = async (ratio) => {
    const { tip } = await atRest(t, {
      plants: [{ text: `axiom: !(${2 * RADIUS}) ${rod()}`, tissue: heavy(ratio) }],
    });
    return Math.hypot(tip[0], tip[2]);
  };
  t.true((await leanAt(0.99 * 7.8373)) < 1e-6);
  t.true((await leanAt(1.01 * 7.8373)) > 0.1);
});

test("a column past Euler's load takes the elastica's shape", async (t) => {
  // Its tip turns by 60°, so with k = sin 30° the load is (2K/π)² of Euler's, and the tip is at 2k/K and 2E/K - 1.
  const text = `axiom: !(${2 * RADIUS}) ${rod()} ${load(1.1517 * (Math.PI ** 2 / 4) * EI)}`;
  const { tip } = await atRest(t, { plants: [{ text, tissue: WEIGHTLESS }] });
  assertNear(t, [Math.hypot(tip[0], tip[2]), tip[1]], [0.593, 0.741], 0.005);
});

for (const shear of [undefined, 1e8]) {
  test(`a bracket bends and twists, with ${shear ? 'its own' : 'the default'} shear modulus`, async (t) => {
    const [a, b, P] = [0.6, 0.4, 0.02 * EI];
    const GJ = shear ? 2 * rigidity(shear, RADIUS) : EI / 1.3;
    const text = beam(RADIUS, 3, `${rod(a, 12)} &(90) ${rod(b, 8)} ${load(P)}`);
    const { tip } = await atRest(t, { plants: [{ text, tissue: { ...WEIGHTLESS, shear } }] });
    const drop = (P * (a ** 3 + b ** 3)) / (3 * EI) + (P * a * b * b) / GJ;
    assertNear(t, (3 - tip[1]) / drop, 1, 0.005);
  });
}

test('a tapering beam drops as the integral of M/EI says', async (t) => {
  // With a radius that halves, ∫ x²/(1 + x)⁴ from 0 to 1 is 1/24, in units of the tip's EI.
  const P = 0.2 * EI;
  const stems = `for(i = 1, 20)(F(0.05) !(${2 * RADIUS} * (2 - i / 20)))`;
  const { tip } = await atRest(t, {
    plants: [{ text: `tapered lines: on\n${beam(2 * RADIUS, 3, stems + load(P))}`, tissue: WEIGHTLESS }],
  });
  assertNear(t, (3 - tip[1]) / (P / EI / 24), 1, 0.005);
});

test('the arms of a T bend as cantilevers, and its trunk stays straight', async (t) => {
  const P = 0.03 * EI;
  const text = `axiom: !(${2 * RADIUS}) F(0.5) F(0.5) [+(90) ${rod()} ${load(P)}] [-(90) ${rod()} ${load(P)}]`;
  const { stems } = await atRest(t, { plants: [{ text, tissue: WEIGHTLESS }] });
  assertNear(t, [1 - stems[21].end[1], 1 - stems[41].end[1], stems[1].end[0]], [0.01, 0.01, 0], 5e-5);
});

test('the stress at the base is Mr/I, and a model senses it', async (t) => {
  const P = 0.01 * EI;
  const text = `query Stress\n${beam(RADIUS, 3, `F(0.05) ?Stress(0, 0) ${rod(0.95, 19)} ${load(P)}`)}`;
  const { word, metrics } = await atRest(t, {
    steps: 1,
    plants: [{ text, tissue: { ...WEIGHTLESS, strength: 1e6 } }],
  });
  const stress = (P * RADIUS) / (EI / MODULUS);
  const [[sensed, share]] = answersIn(word, 'Stress');
  assertNear(t, [sensed / stress, metrics.stress / stress, (share * 1e6) / stress], [1, 1, 1], 1e-3);
});

test('a leaf weighs by its area, at its centre', async (t) => {
  const square = '[{ . +(90) f(0.1) -(90) f(0.2) -(90) f(0.2) -(90) f(0.2) }]';
  const { tip } = await atRest(t, {
    plants: [{ text: beam(RADIUS, 3, rod() + square), tissue: { ...WEIGHTLESS, leaf: 0.01 } }],
  });
  const P = 0.04 * 0.01 * G;
  assertNear(t, (3 - tip[1]) / (P / (3 * EI) + (P * 0.1) / (2 * EI)), 1, 0.005);
});

test('wind bends a pole as an even load of ½ρCdv² does, away from where it blows from', async (t) => {
  const text = `axiom: !(${2 * RADIUS}) ${rod()}`;
  const { tip } = await atRest(t, {
    wind: { speed: 2, azimuth: 270 },
    plants: [{ text, tissue: WEIGHTLESS }],
  });
  const w = 0.5 * 1.2 * 1.2 * 2 * RADIUS * 2 ** 2;
  assertNear(t, [tip[0] / (w / (8 * EI)), tip[2]], [1, 0], 0.005);
});

test('a beam that rests on a prop at its end gives it 3/8 of its weight', async (t) => {
  const obstacles = [
    { shape: 'cylinder', at: [0.999, 3 - RADIUS - 0.01, -0.5], rotate: [90, 0, 0], radius: 0.01, height: 1 },
  ];
  const { metrics } = await atRest(t, {
    obstacles,
    plants: [{ text: beam(RADIUS, 3), tissue: { ...heavy(0.5), friction: 0 } }],
  });
  assertNear(t, metrics.contact_force / (0.5 * EI), 3 / 8, 0.003);
});

for (const [halfTurns, friction] of [
  [1, 0.3],
  [3, 0.2],
]) {
  test(`a limp stem wound ${halfTurns} half turns on a pole holds e^(μθ) times the weight on its free end`, async (t) => {
    // It lies over a level pole, with a weight on each side. From the lighter one it runs slack to its base.
    const [R, r] = [0.1, 0.001];
    const link = 2 * (R + r) * Math.tan(Math.PI / 40);
    const hanging = rod(20 * link, 20);
    const slipAt = async (ratio) => {
      const slack = `@M(${-R - r - 0.3}, ${2 - 19.5 * link}, 0) @R(3, -4, 0) ${rod(0.25, 5)} @R(3, 4, 0) ${rod(0.25, 5)}`;
      const wound = `for(k = 1, ${20 * halfTurns})(@R(sin(9 * k), cos(9 * k), 0.02) F(${link}))`;
      const text = `axiom: !(${2 * r}) ${slack} ${load(1)} @R(0, 1, 0) ${hanging} ${wound} ${hanging} ${load(ratio)}`;
      const { tip } = await atRest(t, {
        contact: { self: false },
        obstacles: [{ shape: 'cylinder', at: [0, 2, -1], rotate: [90, 0, 0], radius: R, height: 2 }],
        plants: [{ text, tissue: { modulus: 1e5, density: 100, friction } }],
      });
      return 2 - 20.5 * link - tip[1];
    };
    const limit = Math.exp(friction * Math.PI * halfTurns);
    const [held, slipped] = [await slipAt(0.97 * limit), await slipAt(1.03 * limit)];
    t.true(Math.abs(held) < 0.005 && slipped > 0.3, `it moved ${held} and ${slipped} m`);
  });
}
