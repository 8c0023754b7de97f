import { LEAF, organArea, organLength, type Organs, STEM } from '../protocol/organs.js';
import { boundsOf, isEmpty, unionOf } from '../protocol/vector.js';
import type { PlantState } from './run.js';

/** A plant that has stopped growing is measured once. */
const measured = new WeakMap<Organs, Record<string, number>>();

/** One plant's figures for one step, in metres: those of its geometry, then those that services reported. */
export function metricsOf(state: PlantState): Record<string, number> {
  const { organs } = state.drawing();
  if (!measured.has(organs)) measured.set(organs, measure(organs));
  const metrics: Record<string, number> = {
    modules: state.word.length,
    ...measured.get(organs),
    ...state.reported,
  };
  if (state.organLight && metrics.leaf_area > 0) {
    const { bands, incident } = state.organLight;
    const onLeaves = (sum: number, kind: number, organ: number): number =>
      kind === LEAF ? sum + incident[organ * bands] * organArea(organs, organ) : sum;
    metrics.leaf_light = organs.kind.reduce(onLeaves, 0) / metrics.leaf_area;
  }
  return metrics;
}

function measure(organs: Organs): Record<string, number> {
  let [stems, leaves, stemLength, leafArea] = [0, 0, 0, 0];
  for (let organ = 0; organ < organs.kind.length; organ++) {
    if (organs.kind[organ] === STEM) {
      stems++;
      stemLength += organLength(organs, organ);
    } else if (organs.kind[organ] === LEAF) {
      leaves++;
      leafArea += organArea(organs, organ);
    }
  }
  const bounds = unionOf([organs.start, organs.end, organs.vertices].map((points) => boundsOf(points)));
  const { min, max } = isEmpty(bounds) ? boundsOf([0, 0, 0]) : bounds;
  return {
    stems,
    leaves,
    height: Math.max(0, max[1]),
    width: Math.max(max[0] - min[0], max[2] - min[2]),
    stem_length: stemLength,
    leaf_area: leafArea,
  };
}
