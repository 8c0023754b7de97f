import { LEAF, organArea, organLength, STEM } from '../protocol/organs.js';
import { boundsOf, isEmpty, unionOf } from '../protocol/vector.js';
import type { PlantState } from './run.js';

/** One plant's figures for one step, in metres: those of its geometry, then those that services reported. */
export function metricsOf(state: PlantState): Record<string, number> {
  const { organs } = state.drawing();
  let [stems, leaves, stemLength, leafArea, lightOnLeaves] = [0, 0, 0, 0, 0];
  for (let organ = 0; organ < organs.kind.length; organ++) {
    if (organs.kind[organ] === STEM) {
      stems++;
      stemLength += organLength(organs, organ);
    } else if (organs.kind[organ] === LEAF) {
      const area = organArea(organs, organ);
      leaves++;
      leafArea += area;
      lightOnLeaves += area * (state.organLight?.[organ] ?? 0);
    }
  }
  const bounds = unionOf([organs.start, organs.end, organs.vertices].map((points) => boundsOf(points)));
  const { min, max } = isEmpty(bounds) ? boundsOf([0, 0, 0]) : bounds;
  return {
    modules: state.word.length,
    stems,
    leaves,
    height: Math.max(0, max[1]),
    width: Math.max(max[0] - min[0], max[2] - min[2]),
    stem_length: stemLength,
    leaf_area: leafArea,
    ...state.reported,
    ...(state.organLight && leafArea > 0 && { leaf_light: lightOnLeaves / leafArea }),
  };
}
