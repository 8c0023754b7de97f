import { subtract, unit, type Vector } from '../../protocol/vector.js';
import { setAnswer } from '../service.js';
import { parameter, type Program } from './questions.js';
import type { ProgramSettings } from './settings.js';
import { rayMeets, Spheres } from './spheres.js';
import { VoxelWalk } from './voxel-walk.js';

/** What the intensities of the sources add up to. */
const FULL_LIGHT = 8.64;

/** The product of photosynthesis in leaf clusters, after Takenaka (1994). Its sources are points. */
export function takenaka({
  sparsity,
  transmittance,
  efficiency,
  sources,
  beam,
  grid,
}: ProgramSettings<'takenaka'>): Program {
  // A ray crosses a cluster's shell twice.
  const passing = (1 - (1 - transmittance) / sparsity ** 2) ** 2;
  const totalWeight = sources.reduce((sum, source) => sum + source[3], 0);
  return {
    answer(questions) {
      const spheres = new Spheres(
        questions,
        (area) => sparsity * Math.sqrt(Math.max(0, area) / (4 * Math.PI)),
      );
      const walk = new VoxelWalk(spheres, grid, spheres.largestRadius);
      spheres.rows.forEach((row, i) => {
        let light = 0;
        for (const [x, y, z, weight] of sources)
          light +=
            weight * passing ** clustersMet(spheres, walk, i, unit(subtract([x, y, z], spheres.at(i))), beam);
        const caught =
          ((FULL_LIGHT * light) / totalWeight) * Math.PI * spheres.radius[i] ** 2 * (1 - passing);
        setAnswer(questions, row, [
          parameter(questions, row, 0),
          efficiency * caught - parameter(questions, row, 1),
        ]);
      });
    },
  };
}

function clustersMet(
  spheres: Spheres,
  walk: VoxelWalk,
  from: number,
  direction: Vector,
  beam: number,
): number {
  const {
    centre: [x, y, z],
    radius,
  } = spheres;
  let count = 0;
  walk.aim(from, direction);
  for (let j = 0; j < radius.length; j++) {
    const offset: Vector = [x[j] - x[from], y[j] - y[from], z[j] - z[from]];
    if (j !== from && rayMeets(direction, offset, radius[j] + beam * radius[from]) && walk.sees(j)) count++;
  }
  return count;
}
