import { LEAF, STEM } from '../../protocol/geometry/organs.js';
import { addScaled, cross, mix, norm, subtract, unit, type Vector } from '../../protocol/geometry/vector.js';
import { OrganTree } from '../organ-tree.js';
import { inScene, type ScenePlant } from '../service.js';
import type { Form } from '../shapes/form.js';
import { trianglesOf } from '../shapes/surface.js';
import { type Limits, standsOut } from './cutting.js';
import { slopeOf, type Solid } from '../solids/solid.js';
import { visibleSurface } from '../solids/solids.js';

const SAMPLES = 600;
const CORE_SAMPLES = 150;
/** Of the greatest depth. */
const CORE_SHARE = 0.8;
const [FIRST_STEP_METRES, FINEST_STEP_METRES, MOST_STEPS] = [0.02, 0.001, 60];
/** Foliage this near covers a point of the form. */
const COVER_METRES = 0.1;
/** A point this deep in another part is not on the surface, and one this low is where the form stands. */
const HIDDEN_METRES = 0.01;

/** Points spread evenly over what is seen of the form. */
export function surfaceSamples(form: Form, solid: Solid): Vector[] {
  const triangles = [...trianglesOf(visibleSurface(form))];
  const areas = triangles.map(([a, b, c]) => norm(cross(subtract(b, a), subtract(c, a))));
  const spacing = areas.reduce((a, b) => a + b, 0) / SAMPLES;
  const [points, normals]: Vector[][] = [[], []];
  let below = 0;
  triangles.forEach(([a, b, c], i) => {
    for (below += areas[i]; (points.length + 0.5) * spacing < below;) {
      const [depth, across] = [Math.sqrt((points.length * 0.754878) % 1), (points.length * 0.56984) % 1];
      points.push(addScaled(a, subtract(mix(b, c, across), a), depth));
      normals.push(unit(cross(subtract(b, a), subtract(c, a))));
    }
  });
  // Where the parts of one mesh overlap, its hidden faces have the distance 0 too.
  const isBuried = (point: Vector, i: number): boolean =>
    form.type === 'mesh' && !!form.flaw && solid.distance(addScaled(point, normals[i], HIDDEN_METRES)) < 0;
  return points.filter(
    (point, i) => point[1] > HIDDEN_METRES && solid.distance(point) > -HIDDEN_METRES && !isBuried(point, i),
  );
}

/**
 * The middle of a form: the centre of a ball, the mid-plane of a hedge, the axis of a ring. From points of its surface it
 * goes straight in for as long as that leads deeper, and keeps the deepest of those ends.
 */
export function corePoints(form: Solid, surface: readonly Vector[]): Vector[] {
  const stride = Math.ceil(surface.length / CORE_SAMPLES);
  const ends = surface
    .filter((_, i) => i % stride === 0)
    .map((start) => {
      const outward = slopeOf(form, start);
      let [point, depth] = [start, -form.distance(start)];
      for (
        let step = FIRST_STEP_METRES, tries = 0;
        step > FINEST_STEP_METRES && tries < MOST_STEPS;
        tries++
      ) {
        const next = addScaled(point, outward, -step);
        const deeper = -form.distance(next);
        if (deeper - depth > step / 2) [point, depth, step] = [next, deeper, 1.5 * step];
        else step /= 2;
      }
      return { point, depth };
    });
  const deepest = Math.max(0, ...ends.map(({ depth }) => depth));
  return ends
    .filter(({ point, depth }) => depth > CORE_SHARE * deepest && point[1] > 0)
    .map(({ point }) => point);
}

/** The share of the points that have a leaf within 10 cm. `left` is as in Cutting. */
export function coverage(plant: ScenePlant, points: readonly Vector[], left?: Float64Array): number {
  const tree = OrganTree.of(plant.organs);
  const isFoliage = (organ: number): boolean =>
    plant.organs.kind[organ] === LEAF && (!left || left[organ] !== 0);
  const covered = points.filter((point) =>
    tree.hasWithin(subtract(point, plant.origin), isFoliage, COVER_METRES),
  );
  return covered.length / (points.length || 1);
}

/** How far the farthest stem's end stands outside its form, or inside a volume that is kept clear. */
export function overshoot(plant: ScenePlant, limits: Limits, left?: Float64Array): number {
  const { organs } = plant;
  let most = 0;
  for (let organ = 0; organ < organs.kind.length; organ++) {
    if (organs.kind[organ] !== STEM || left?.[organ] === 0) continue;
    const start = inScene(plant, organs.start, organ);
    const end = mix(start, inScene(plant, organs.end, organ), left?.[organ] ?? 1);
    most = Math.max(most, standsOut(end, limits));
  }
  return most;
}
