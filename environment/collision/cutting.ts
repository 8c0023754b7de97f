import { organLength, STEM } from '../../protocol/geometry/organs.js';
import { distance, type Vector } from '../../protocol/geometry/vector.js';
import { inScene, type ScenePlant } from '../service.js';
import { joined, mayReach, type Solid } from '../solids/solid.js';

/** A stem may stand this far out uncut, so that rounding does not have the shears cut a stub again. */
const TOLERANCE_METRES = 1e-4;

/** What limits one plant in one step. */
export interface Limits {
  /** It must stay within this, if there is one. */
  form?: Solid;
  keptClear: Solid[];
  obstacles: Solid[];
}

export interface Cutting {
  /** For each organ: the share of it that is left, which is 0 for all that a cut stem carried. */
  left: Float64Array;
  /** The stems that were cut themselves. */
  cut: number[];
  removed: number;
}

/** Stems in `spared` may stand in an obstacle. Those in `broken` are gone already, and do not count as removed. */
export function cutPlant(
  plant: ScenePlant,
  limits: Limits,
  spared: ReadonlySet<number>,
  broken: ReadonlySet<number>,
): Cutting {
  const { organs } = plant;
  const cutting: Cutting = { left: new Float64Array(organs.kind.length), cut: [], removed: 0 };
  const isGone = new Uint8Array(broken.size > 0 ? organs.kind.length : 0);
  for (let organ = 0; organ < organs.kind.length; organ++) {
    const parent = organs.parent[organ];
    if (broken.size > 0 && (isGone[parent] || broken.has(organ))) {
      isGone[organ] = 1;
      if (!isGone[parent]) cutting.cut.push(organ);
      continue;
    }
    const falls = parent >= 0 && cutting.left[parent] < 1;
    let kept = falls ? 0 : 1;
    if (organs.kind[organ] === STEM) {
      if (!falls) {
        const [start, end] = [inScene(plant, organs.start, organ), inScene(plant, organs.end, organ)];
        kept = shareAllowed(start, end, limits);
        if (!spared.has(organ))
          kept = Math.min(kept, shareUnblocked(start, end, organs.endRadius[organ], limits.obstacles));
        if (kept < 1) cutting.cut.push(organ);
      }
      if (kept < 1) cutting.removed += (1 - kept) * organLength(organs, organ);
    }
    cutting.left[organ] = kept;
  }
  return cutting;
}

/** Up to where the stem first leaves its form, or enters a volume that is kept clear. */
function shareAllowed(start: Vector, end: Vector, { form, keptClear }: Limits): number {
  const tolerance = Math.min(1, TOLERANCE_METRES / distance(start, end));
  let kept = 1;
  if (form) {
    const stretches = form.inside(start, end);
    const first = (stretches.length > 1 ? joined(stretches, tolerance) : stretches).at(0);
    kept = !first || first[0] > tolerance ? 0 : first[1];
  }
  for (const volume of keptClear) {
    const first = volume.inside(start, end).find(([from, to]) => to - from > tolerance);
    if (first) kept = Math.min(kept, first[0]);
  }
  return kept > 0 && kept >= 1 - tolerance ? 1 : kept;
}

/** A stem stops a radius short of an obstacle that it would enter. One that starts inside, as in a pot, may leave. */
function shareUnblocked(start: Vector, end: Vector, radius: number, obstacles: readonly Solid[]): number {
  let kept = 1;
  for (const obstacle of obstacles) {
    const entry = mayReach(obstacle.bounds, start, end, TOLERANCE_METRES)
      ? obstacle.entry(start, end)
      : undefined;
    if (entry !== undefined)
      kept = Math.min(
        kept,
        Math.max(0, entry - Math.max(radius, 2 * TOLERANCE_METRES) / distance(start, end)),
      );
  }
  return kept;
}
