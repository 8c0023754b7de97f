import test from 'ava';
import { assertNear } from '../support/assert.js';
import { deepest, distanceToStem, G, lengthOf, minus, stepsOf } from '../support/bodies.js';
import { randomGarden, turnedBy } from '../support/random-gardens.js';
import { seeded } from '../support/random.js';

const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const sumOf = (vectors) =>
  vectors.reduce((sum, own) => sum.map((value, axis) => value + own[axis]), [0, 0, 0]);

for (let seed = 1; seed <= 12; seed++) {
  test(`in a random garden lengths are kept, and nothing sinks in by a tenth of its radius (seed ${seed})`, async (t) => {
    const { scenario, solids } = randomGarden(seed, { isWindy: seed % 3 === 0, moves: seed % 2 === 0 });
    const rigid = {
      ...scenario,
      wind: undefined,
      obstacles: [],
      plants: scenario.plants.map((plant) => ({ ...plant, tissue: 'none' })),
    };
    const [steps, drawn] = await Promise.all([scenario, rigid].map((each) => stepsOf(t, each)));
    const last = steps.at(-1);
    last.forEach(({ stems }, plant) =>
      assertNear(t, stems.map(lengthOf), drawn.at(-1)[plant].stems.map(lengthOf), 1e-6),
    );
    for (const step of [4, 7, 10])
      for (const { stems } of steps[step]) {
        t.true(deepest(stems.slice(1), ([, y]) => y) < 1e-4);
        for (const { distanceAt } of solids) t.true(deepest(stems, distanceAt(step)) < 1e-4);
      }
    last.forEach(({ stems }, plant) => {
      for (const other of last.slice(0, plant).flatMap((each) => each.stems))
        t.true(deepest(stems, (point) => distanceToStem(other, point)) < 1e-4);
    });
  });
}

for (let seed = 21; seed <= 26; seed++) {
  test(`turning a garden about the vertical turns its plants (seed ${seed})`, async (t) => {
    const degrees = 360 * seeded(-seed)();
    const [plain, turned] = await Promise.all(
      [0, degrees].map((each) =>
        stepsOf(t, randomGarden(seed, { degrees: each, steps: 6, isWindy: true }).scenario),
      ),
    );
    const endsOf = (steps) => steps.at(-1).flatMap(({ stems }) => stems.map(({ end }) => end));
    assertNear(
      t,
      endsOf(turned).flat(),
      endsOf(plain).flatMap((end) => turnedBy(degrees, end)),
      2e-3,
    );
  });
}

for (let seed = 31; seed <= 36; seed++) {
  test(`each stem's stress balances the weights and contact forces beyond it (seed ${seed})`, async (t) => {
    // On level ground only ends touch, so each force's place is known.
    const text = `query Stress, Force
axiom: !(0.006) F(0.3) ?Stress(0) ?Force(0,0,0,0) A(14)
decomposition
maximum depth: 20
A(n) : n < 1 --> *
A(n) : * { forks = ran(1) < 0.2; } --> if(forks)([&(60) A(n / 2)]) +(nran(0, 20)) &(nran(0, 20)) F(0.08) ?Stress(0) ?Force(0,0,0,0) A(n - 1)`;
    const [, , [{ stems, word, columns }]] = await stepsOf(t, {
      seed,
      steps: 2,
      contact: { self: false },
      plants: [{ text, tissue: { modulus: 2e7, density: 900 } }],
    });
    const sensed = [...word.matchAll(/Stress\((.*?)\)\?Force\((.*?)\)/g)].map(([, stress, force]) => ({
      stress: Number(stress),
      force: force.split(',').slice(1).map(Number),
    }));
    t.true(sensed.some(({ force }) => force[1] > 0));
    const carries = (stem, other) => other === stem || (other > stem && carries(stem, columns.parent[other]));
    const expected = stems.map(({ start, end, radius }, stem) => {
      const loads = stems.flatMap((other, i) => {
        const weight = [0, -900 * G * Math.PI * other.radius ** 2 * lengthOf(other), 0];
        const middle = other.start.map((value, axis) => (value + other.end[axis]) / 2);
        return carries(stem, i)
          ? [
              [middle, weight],
              [other.end, sensed[i].force],
            ]
          : [];
      });
      const axis = minus(end, start).map((value) => value / lengthOf({ start, end }));
      const along = (vector) => vector.reduce((sum, value, k) => sum + value * axis[k], 0);
      const moment = sumOf(loads.map(([at, force]) => cross(minus(at, start), force)));
      const modulus = (Math.PI * radius ** 3) / 4;
      const normal =
        Math.hypot(...cross(moment, axis)) / modulus +
        Math.abs(along(sumOf(loads.map(([, force]) => force)))) / (Math.PI * radius ** 2);
      return { stress: normal / 2 + Math.hypot(normal / 2, along(moment) / modulus / 2), moment };
    });
    const most = Math.max(...expected.map(({ stress }) => stress));
    assertNear(
      t,
      sensed.map(({ stress }) => stress / most),
      expected.map(({ stress }) => stress / most),
      1e-3,
    );

    // The base's joint, of half a stem, is bent by that moment.
    const [x, y, z] = minus(stems[0].end, stems[0].start);
    const bending =
      (Math.hypot(expected[0].moment[0], expected[0].moment[2]) * 0.15) / ((2e7 * Math.PI * 0.003 ** 4) / 4);
    assertNear(t, Math.atan2(Math.hypot(x, z), y) / bending, 1, 0.1);
  });
}
