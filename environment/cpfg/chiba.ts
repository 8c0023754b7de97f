import { cross, perpendicular, unit, type Vector, vectorAt } from '../../protocol/vector.js';
import { setAnswer } from '../service.js';
import { chibaSky } from './chiba-sky.js';
import { PlaneGrid } from './plane-grid.js';
import { parameterCount, type Program } from './questions.js';
import type { ProgramSettings } from './settings.js';
import { Spheres } from './spheres.js';
import { VoxelWalk } from './voxel-walk.js';

type Settings = ProgramSettings<'chiba'>;

/** The direct light at the centres of translucent spheres, and the direction from which most of it comes. */
export function chiba(settings: Settings): Program {
  const sky = chibaSky(settings);
  return {
    answer(questions) {
      const spheres = new Spheres(questions, (radius) => Math.abs(radius) || settings.radius);
      const count = spheres.rows.length;
      if (count === 0) return;
      const view = new View(spheres, settings);
      const light = new Float64Array(count);
      const brightest = new Float64Array(3 * count);
      for (const { direction, weight } of sky) view.gather(direction, weight, light, brightest);
      spheres.rows.forEach((row, i) =>
        setAnswer(
          questions,
          row,
          parameterCount(questions, row) < 4 ? [light[i]] : [light[i], ...unit(vectorAt(brightest, i))],
        ),
      );
    },
  };
}

/** The spheres as a source sees them. Its rays are parallel, so shading is a search in a plane. */
class View {
  private readonly grid: PlaneGrid;
  private readonly walk: VoxelWalk;
  private readonly projected: Float64Array[];
  /** These go by the grid's places. */
  private readonly height: Float64Array;
  private readonly radius: Float64Array;
  private readonly passed: Float64Array;

  constructor(
    private readonly spheres: Spheres,
    private readonly settings: Settings,
  ) {
    const column = (): Float64Array => new Float64Array(spheres.rows.length);
    this.grid = new PlaneGrid(spheres.rows.length);
    this.walk = new VoxelWalk(
      spheres,
      settings.grid,
      spheres.largestRadius * (settings.byArea ? 1 : settings.beam),
    );
    this.projected = [column(), column(), column()];
    [this.height, this.radius, this.passed] = [column(), column(), column()];
  }

  gather(direction: Vector, weight: number, light: Float64Array, brightest: Float64Array): void {
    const { spheres, grid, projected, passed } = this;
    const side = unit(perpendicular(direction));
    [side, cross(direction, side), direction].forEach((axis, k) => spheres.project(axis, projected[k]));
    grid.sort(projected[0], projected[1], spheres.meanRadius);
    for (let place = 0; place < passed.length; place++) {
      this.height[place] = projected[2][grid.point[place]];
      this.radius[place] = spheres.radius[grid.point[place]];
    }
    this.shade(direction);
    for (let place = 0; place < passed.length; place++) {
      const sphere = grid.point[place];
      light[sphere] += weight * passed[place];
      for (let axis = 0; axis < 3; axis++)
        brightest[3 * sphere + axis] += weight * passed[place] * direction[axis];
    }
  }

  /** A ray keeps the transmittance to the power of the diameters that it crosses, or loses by the area covered. */
  private shade(direction: Vector): void {
    const { grid, height, radius, passed, walk } = this;
    const { byArea, beam, transmittance } = this.settings;
    const { u, v, point } = grid;
    const widening = byArea ? 1 : beam;
    const near = new Int32Array(passed.length + 1);
    for (let i = 0; i < passed.length; i++) {
      const count = this.findNear(i, widening * radius[i], near);
      let diameters = 0;
      let uncovered = 1;
      walk.aim(point[i], direction);
      for (let k = 0; k < count; k++) {
        const j = near[k];
        if (i === j || !walk.sees(point[j])) continue;
        const wide = radius[j] + widening * radius[i];
        const squared = (u[j] - u[i]) * (u[j] - u[i]) + (v[j] - v[i]) * (v[j] - v[i]);
        const ahead = height[j] - height[i];
        if (byArea) {
          if (ahead > 0)
            uncovered *= 1 - (1 - transmittance) * coveredShare(radius[i], radius[j], Math.sqrt(squared));
        } else {
          const half = Math.sqrt(wide * wide - squared);
          diameters += Math.max(0, half + Math.min(half, ahead)) / (2 * wide);
        }
      }
      passed[i] = diameters > 0 ? Math.exp(diameters * Math.log(transmittance)) : uncovered;
    }
  }

  /** Lists the places of the spheres that overlap the beam from place i, and are not wholly behind it. */
  private findNear(i: number, beamRadius: number, near: Int32Array): number {
    const { grid, height, radius } = this;
    const { u, v } = grid;
    const reach = this.spheres.largestRadius + beamRadius;
    const ownU = u[i];
    const ownV = v[i];
    const ownHeight = height[i];
    const from = grid.column(ownU - reach);
    const to = grid.column(ownU + reach) + 1;
    let count = 0;
    for (let row = grid.row(ownV - reach), lastRow = grid.row(ownV + reach); row <= lastRow; row++) {
      for (let j = grid.start(row, from), end = grid.start(row, to); j < end; j++) {
        const wide = radius[j] + beamRadius;
        const squared = (u[j] - ownU) * (u[j] - ownU) + (v[j] - ownV) * (v[j] - ownV);
        // A branch here would be mispredicted half of the time.
        near[count] = j;
        count += +(squared < wide * wide) & +(height[j] + wide > ownHeight);
      }
    }
    return count;
  }
}

/** The share of a disk that another, which overlaps it, covers. */
function coveredShare(own: number, other: number, apart: number): number {
  if (apart <= Math.abs(own - other)) return Math.min(1, (other / own) ** 2);
  const segment = (a: number, b: number): number => {
    const angle = Math.acos(Math.max(-1, Math.min(1, (apart * apart + a * a - b * b) / (2 * apart * a))));
    return a * a * (angle - Math.sin(2 * angle) / 2);
  };
  return (segment(own, other) + segment(other, own)) / (Math.PI * own * own);
}
