import { rotation, turned } from '#built/protocol/geometry/transform.js';
import { seeded } from './random.js';

/** About the vertical, as `/(-degrees)` turns an upright turtle. */
export const turnedBy = (degrees, point) => [...turned(rotation([0, 1, 0], degrees), point)];

const SHAPES = {
  sphere: (random) => {
    const radius = 0.05 + 0.2 * random();
    return { keys: { radius }, distance: (point) => Math.hypot(...point) - radius };
  },
  // From a string to a post.
  capsule: (random) => {
    const radius = 0.0005 * 100 ** random();
    return {
      keys: { radius, height: 1.5 },
      distance: ([x, y, z]) => Math.hypot(x, z, Math.max(0, radius - y, y - 1.5 + radius)) - radius,
    };
  },
  // From a pane to a block.
  box: (random) => {
    const size = [0.001 * 200 ** random(), 0.8, 0.8];
    const distance = ([x, y, z]) => {
      const past = [Math.abs(x) - size[0] / 2, Math.abs(y - 0.4) - 0.4, Math.abs(z) - 0.4];
      return Math.hypot(...past.map((value) => Math.max(0, value))) + Math.min(0, Math.max(...past));
    };
    return { keys: { size }, distance };
  },
};

/** A few branching plants, from limp to woody, among obstacles that keep clear of their bases. All is turned by `degrees`. */
export function randomGarden(seed, { degrees = 0, steps = 10, isWindy = false, moves = false } = {}) {
  const random = seeded(seed);
  const plants = Array.from({ length: 1 + Math.floor(3 * random()) }, (_, i) => {
    const [length, width, bend] = [0.04 + 0.08 * random(), 0.003 + 0.008 * random(), 5 + 20 * random()];
    const text = `axiom: /(${-degrees}) !(${width}) F(0.1) A(1)
A(v) : v > 0.4 && ran(1) < 0.25 --> /(ran(360)) [&(50) !(${0.7 * width}) A(0.6 * v)] F(${length}) A(v)
A(v) --> +(nran(0, ${bend})) &(nran(0, ${bend})) F(${length}) A(v)`;
    const tissue = {
      modulus: 1e6 * 1e4 ** random(),
      density: 800,
      friction: random(),
      relaxation: random() < 0.5 ? 0.1 : 0,
    };
    return { text, tissue, at: turnedBy(degrees, [0.12 * i, 0, 0.05 * i]) };
  });
  const solids = [];
  while (solids.length < 4) {
    const shape = Object.keys(SHAPES)[Math.floor(3 * random())];
    const { keys, distance } = SHAPES[shape](random);
    const at = turnedBy(degrees, [random() - 0.4, 0.8 * random(), random() - 0.45]);
    const [tilt, heading] = [120 * random(), 360 * random() + degrees];
    const way = turnedBy(degrees, [random() - 0.5, 0, random() - 0.5]).map((value) =>
      moves && at[1] > 0.4 ? 0.5 * value : 0,
    );
    const placeAt = (step) => at.map((value, axis) => value + (way[axis] * step) / steps);
    const distanceAt = (step) => (point) =>
      distance(
        turned(
          rotation([1, 0, 0], -tilt),
          turnedBy(
            -heading,
            point.map((value, axis) => value - placeAt(step)[axis]),
          ),
        ),
      );
    const isClear = (step) =>
      plants.every((plant) => distanceAt(step)([plant.at[0], 0.05, plant.at[2]]) > 0.15);
    if ([0, steps / 2, steps].every(isClear))
      solids.push({
        distanceAt,
        obstacle: {
          shape,
          ...keys,
          at,
          rotate: [tilt, heading, 0],
          moves: [{ step: steps, at: placeAt(steps) }],
        },
      });
  }
  const wind = { speed: isWindy ? 8 * random() : 0, azimuth: 360 * random() - degrees };
  return {
    solids,
    scenario: { seed, steps, wind, plants, obstacles: solids.map(({ obstacle }) => obstacle) },
  };
}
