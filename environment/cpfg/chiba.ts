import { cross, perpendicular, unit, type Vector, vectorAt } from '../../protocol/vector.js';
import { setAnswer } from '../service.js';
import { chibaSky } from './chiba-sky.js';
import { PlaneGrid } from './plane-grid.js';
import { parameterCount, type Program } from './questions.js';
import type { ProgramSettings } from './settings.js';
import { Spheres } from './spheres.js';

type Settings = ProgramSettings<'chiba'>;

/** The direct light at the centres of translucent spheres, and the direction from which most of it comes. */
export function chiba(settings: Settings): Program {
  const sky = chibaSky(settings);
  return {
    answer(questions) {
      const spheres = new Spheres(questions, (radius) => Math.abs(radius) || settings.radius, settings.grid);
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
    this.projected = [column(), column(), column()];
    [this.height, this.radius, this.passed] = [column(), column(), column()];
  }

  gather(direction: Vector, weight: number, light: Float64Array, brightest: Float64Array): void {
    const { spheres, grid, projected, passed, settings } = this;
    const side = unit(perpendicular(direction));
    [side, cross(direction, side), direction].forEach((axis, k) => spheres.project(axis, projected[k]));
    grid.sort(projected[0], projected[1], spheres.meanRadius);
    for (let place = 0; place < passed.length; place++) {
      this.height[place] = projected[2][grid.point[place]];
      this.radius[place] = spheres.radius[grid.point[place]];
    }
    if (settings.byArea || settings.beam > 0) this.shadeBeams(direction);
    else this.shadeRays();
    for (let place = 0; place < passed.length; place++) {
      const sphere = grid.point[place];
      light[sphere] += weight * passed[place];
      for (let axis = 0; axis < 3; axis++)
        brightest[3 * sphere + axis] += weight * passed[place] * direction[axis];
    }
  }

  /** A ray keeps the transmittance to the power of the diameters that it crosses. */
  private shadeRays(): void {
    const { grid, height, radius, passed } = this;
    const { u, v } = grid;
    passed.fill(0);
    for (let i = 0; i < passed.length; i++) {
      const r = radius[i];
      const ownU = u[i];
      const ownV = v[i];
      const ownHeight = height[i];
      const perLength = 0.5 / r;
      const before = passed[i];
      const from = grid.column(ownU - r);
      const to = grid.column(ownU + r) + 1;
      for (let row = grid.row(ownV - r), lastRow = grid.row(ownV + r); row <= lastRow; row++) {
        for (let j = grid.start(row, from), end = grid.start(row, to); j < end; j++) {
          // (x + |x|) / 2 is max(0, x). Branches here would be mispredicted half of the time.
          const inside = r * r - (u[j] - ownU) * (u[j] - ownU) - (v[j] - ownV) * (v[j] - ownV);
          const half = Math.sqrt(0.5 * (inside + Math.abs(inside)));
          const ahead = ownHeight - height[j];
          const length = half + 0.5 * (Math.abs(ahead + half) - Math.abs(ahead - half));
          passed[j] += length * perLength;
        }
      }
      passed[i] = before;
    }
    const logarithm = Math.log(this.settings.transmittance);
    for (let i = 0; i < passed.length; i++)
      passed[i] = passed[i] > 1e-9 ? Math.exp(logarithm * passed[i]) : 1;
  }

  private shadeBeams(direction: Vector): void {
    const { grid, height, radius, passed, spheres } = this;
    const { byArea, beam, transmittance } = this.settings;
    const { u, v, point } = grid;
    const widening = byArea ? 1 : beam;
    passed.fill(1);
    for (let i = 0; i < passed.length; i++) {
      const reach = spheres.largestRadius + widening * radius[i];
      const [from, to] = [grid.column(u[i] - reach), grid.column(u[i] + reach) + 1];
      for (let row = grid.row(v[i] - reach); row <= grid.row(v[i] + reach); row++) {
        for (let j = grid.start(row, from), end = grid.start(row, to); j < end; j++) {
          const wide = radius[j] + widening * radius[i];
          const squared = (u[j] - u[i]) ** 2 + (v[j] - v[i]) ** 2;
          if (i === j || squared >= wide * wide) continue;
          const ahead = height[j] - height[i];
          const half = byArea ? 0 : Math.sqrt(wide * wide - squared);
          if (ahead + half <= 0 || !spheres.meetsVoxels(point[i], direction, point[j])) continue;
          passed[i] *= byArea
            ? 1 - (1 - transmittance) * coveredShare(radius[i], radius[j], Math.sqrt(squared))
            : transmittance ** ((half + Math.min(half, ahead)) / (2 * wide));
        }
      }
    }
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
