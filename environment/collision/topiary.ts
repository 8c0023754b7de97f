import { LEAF, STEM } from '../../protocol/geometry/organs.js';
import { addScaled, cross, mix, norm, subtract, type Vector } from '../../protocol/geometry/vector.js';
import { OrganTree } from '../organ-tree.js';
import { inScene, type ScenePlant } from '../service.js';
import type { Form } from '../shapes/form.js';
import { trianglesOf } from '../shapes/surface.js';
import type { Limits } from './cutting.js';
import type { Solid } from '../solids/solid.js';
import { visibleSurface } from '../solids/solids.js';

const SAMPLES = 600;
/** Foliage this near covers a point of the form. */
const COVER_METRES = 0.1;
/** A point this deep in another part is not on the surface, and one this low is where the form stands. */
const HIDDEN_METRES = 0.01;

/** Points spread evenly over what is seen of the form. */
export function surfaceSamples(form: Form, solid: Solid): Vector[] {
  const triangles = [...trianglesOf(visibleSurface(form))];
  const areas = triangles.map(([a, b, c]) => norm(cross(subtract(b, a), subtract(c, a))));
  const spacing = areas.reduce((a, b) => a + b, 0) / SAMPLES;
  const points: Vector[] = [];
  let below = 0;
  triangles.forEach(([a, b, c], i) => {
    for (below += areas[i]; (points.length + 0.5) * spacing < below;) {
      const [depth, across] = [Math.sqrt((points.length * 0.754878) % 1), (points.length * 0.56984) % 1];
      points.push(addScaled(a, subtract(mix(b, c, across), a), depth));
    }
  });
  return points.filter((point) => point[1] > HIDDEN_METRES && solid.distance(point) > -HIDDEN_METRES);
}

/** The share of the points that have a leaf within 10 cm. `left` is as in Cutting. */
export function coverage(plant: ScenePlant, points: readonly Vector[], left?: Float64Array): number {
  const tree = OrganTree.of(plant.organs);
  const isFoliage = (organ: number): boolean => plant.organs.kind[organ] === LEAF && left?.[organ] !== 0;
  const covered = points.filter(
    (point) => tree.distanceFrom(subtract(point, plant.origin), isFoliage, COVER_METRES) < COVER_METRES,
  );
  return covered.length / (points.length || 1);
}

/** How far the farthest stem's end stands outside its form, or inside a volume that is kept clear. */
export function overshoot(plant: ScenePlant, { form, keptClear }: Limits, left?: Float64Array): number {
  const { organs } = plant;
  let most = 0;
  for (let organ = 0; organ < organs.kind.length; organ++) {
    if (organs.kind[organ] !== STEM || left?.[organ] === 0) continue;
    const start = inScene(plant, organs.start, organ);
    const end = mix(start, inScene(plant, organs.end, organ), left?.[organ] ?? 1);
    if (form) most = Math.max(most, form.distance(end));
    for (const volume of keptClear) most = Math.max(most, -volume.distance(end));
  }
  return most;
}
