import { frames } from '#built/app/library.js';
import { organsOf, withModels } from './scenes.js';

export const G = 9.81;
export const rigidity = (modulus, radius) => (modulus * Math.PI * radius ** 4) / 4;

/** So many stems in a row. */
export const rod = (length = 1, segments = 20) => `for(${segments})(F(${length / segments}))`;

/** A level beam along x, from this height. */
export const beam = (radius, height, rest = rod()) => `axiom: f(${height}) -(90) !(${2 * radius}) ${rest}`;

/** A point load of so many newtons, as a small, dense fruit. */
export const load = (newtons) => `[@Density(${newtons / G / ((4 / 3) * Math.PI * 0.001 ** 3)}) @O(0.002)]`;

/** Every step of a run: for each plant its organs, its stems, its metrics and its word. It throws on a warning that was not asked for. */
export async function stepsOf(t, scenario, options = {}) {
  const onWarning = ({ message }) => {
    throw new Error(message);
  };
  const steps = [];
  for await (const { plants } of frames(withModels(t, { steps: 0, ...scenario }), {
    transport: 'in-process',
    threads: 1,
    onWarning,
    ...options,
  }))
    steps.push(
      plants.map((plant) => {
        const organs = organsOf(plant);
        const stems = organs.filter(({ kind }) => kind === 'stem');
        return {
          organs,
          stems,
          tip: stems.at(-1)?.end,
          metrics: plant.metrics(),
          word: plant.word(),
          columns: plant.organs(),
        };
      }),
    );
  return steps;
}

/** The first plant after the last step. */
export const atRest = async (t, scenario, options) => (await stepsOf(t, scenario, options)).at(-1)[0];

export const minus = (a, b) => a.map((value, axis) => value - b[axis]);
export const lengthOf = ({ start, end }) => Math.hypot(...minus(end, start));

/** Points along a stem's axis, close enough to find a string. */
export const pointsOn = ({ start, end }, count = 200) =>
  Array.from({ length: count + 1 }, (_, i) =>
    start.map((value, axis) => value + ((end[axis] - value) * i) / count),
  );

/** How far any stem is within a surface, whose signed distance is given. */
export const deepest = (stems, distanceTo) =>
  stems.reduce(
    (most, stem) => Math.max(most, ...pointsOn(stem).map((point) => stem.radius - distanceTo(point))),
    -Infinity,
  );

export function distanceToStem({ start, end, radius }, point) {
  const [along, offset] = [minus(end, start), minus(point, start)];
  const share = along.reduce((sum, value, axis) => sum + value * offset[axis], 0) / Math.hypot(...along) ** 2;
  return (
    Math.hypot(...offset.map((value, axis) => value - Math.max(0, Math.min(1, share)) * along[axis])) - radius
  );
}
