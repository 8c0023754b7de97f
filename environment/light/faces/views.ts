// Directions toward the sky, each with a grid of pixels laid over the scene.

import { cross, dot, norm, perpendicular, scale, subtract, unit } from '../../../protocol/geometry/vector.js';
import type { Bounds, Vector } from '../../../protocol/geometry/vector.js';
import { importanceOf, importanceOfHeight } from '../lighting.js';
import { skyDirection } from '../skies.js';
import type { Patch } from '../sources.js';
import { GOLDEN } from '../statistics.js';

/** Lower light would cross a repeating plot without end. */
const LOWEST_HEIGHT = 1e-3;

export interface Beam {
  direction: Vector;
  /** Its patch's strength, divided by the chance of picking it. */
  strength: number;
}

/** The factors on x, y and z, and what is added. */
type Row = [...Vector, number];

export interface View {
  column: Row;
  row: Row;
  nearness: Row;
  width: number;
  height: number;
  /** Measured across the beam. */
  pixelArea: number;
}

const importanceOfAll = (patches: readonly Patch[]): number =>
  patches.reduce((sum, patch) => sum + importanceOf(patch), 0);
const isSun = ({ heights }: Patch): boolean => heights[0] === heights[1];

/** Suns and sky get a lattice each, since all faces would share an error in their shares. `count` is even, and 4 or more. */
export function beamsOf(patches: readonly Patch[], count: number, shifts: readonly number[]): Beam[] {
  const groups = [patches.filter(isSun), patches.filter((patch) => !isSun(patch))];
  const lit = groups.filter((group) => importanceOfAll(group) > 0);
  const pairs = Math.round(((count / 2) * importanceOfAll(lit[0])) / importanceOfAll(patches));
  const first = lit.length === 1 ? count : Math.min(count - 2, Math.max(2, 2 * pairs));
  return lit.flatMap((group, i) => {
    const own = i === 0 ? first : count - first;
    return latticeOver(group, own, shifts, (importanceOfAll(group) * count) / own);
  });
}

/** A Fibonacci lattice over rings and their sectors, which two shifts from 0 to 1 make unbiased. */
function latticeOver(
  patches: readonly Patch[],
  count: number,
  [first, second]: readonly number[],
  weight: number,
): Beam[] {
  const rings: Patch[][] = [];
  patches.forEach((patch, i) => {
    if (i === 0 || isSun(patch) || patch.heights[0] !== patches[i - 1].heights[0]) rings.push([]);
    rings[rings.length - 1].push(patch);
  });
  const importances = rings.map(importanceOfAll);
  return Array.from({ length: count }, (_, i) => {
    // Mirroring every other shift cancels the lattice's error where the light changes steadily.
    const [ring, up] = picked(importances, (i + (i % 2 ? 1 - first : first)) / count);
    const [sector, around] = picked(rings[ring].map(importanceOf), (second + i * GOLDEN) % 1);
    const patch = rings[ring][sector];
    const { heights, azimuths } = patch;
    const height = Math.max(LOWEST_HEIGHT, heights[0] + up * (heights[1] - heights[0]));
    return {
      direction: skyDirection(height, azimuths[0] + around * (azimuths[1] - azimuths[0])),
      strength: weight / importanceOfHeight(patch),
    };
  });
}

/** The weight in which this share of their sum ends, and how far into it. */
function picked(weights: readonly number[], share: number): [index: number, rest: number] {
  let [index, rest] = [0, share * weights.reduce((a, b) => a + b, 0)];
  while (index < weights.length - 1 && rest >= weights[index]) rest -= weights[index++];
  return [index, Math.min(1, rest / weights[index] || 0)];
}

/** A screen across the beam that holds the box. The shifts, from 0 to 1, move its pixels. */
export function openView(box: Bounds, direction: Vector, pixelArea: number, shifts: readonly number[]): View {
  // With rows along the box's longest side, little of the screen is empty.
  const sides = subtract(box.max, box.min);
  const longest = sides.indexOf(Math.max(...sides));
  const normal = cross(direction, [Number(longest === 0), Number(longest === 1), Number(longest === 2)]);
  const down = norm(normal) > 1e-6 ? unit(normal) : perpendicular(direction);
  const [[column, width], [row, height]] = [cross(down, direction), down].map((axis, i): [Row, number] => {
    const factors = scale(axis, 1 / Math.sqrt(pixelArea));
    const [least, most] = rangeOf(box, factors);
    return [[...factors, 1 + shifts[i] - least], Math.ceil(most - least) + 4];
  });
  return { column, row, nearness: nearnessAlong(box, direction), width, height, pixelArea };
}

/** The box's floor as a screen that wraps around, on which each point falls along the beam. */
export function periodicView(
  box: Bounds,
  direction: Vector,
  pixelArea: number,
  shifts: readonly number[],
): View {
  const [x, y, z] = direction;
  const [across, , deep] = subtract(box.max, box.min);
  const [width, height] = [across, deep].map((side) => Math.ceil(side * Math.sqrt(y / pixelArea)));
  return {
    column: [...scale([1, -x / y, 0], width / across), shifts[0]],
    row: [...scale([0, -z / y, 1], height / deep), shifts[1]],
    nearness: nearnessAlong(box, [0, 1, 0]),
    width,
    height,
    pixelArea: (across * deep * y) / (width * height),
  };
}

function nearnessAlong(box: Bounds, direction: Vector): Row {
  const [least, most] = rangeOf(box, direction);
  return [...direction, (most - least) / 16 - least];
}

function rangeOf({ min, max }: Bounds, factors: Vector): [number, number] {
  const reach = subtract(max, min).reduce((sum, side, axis) => sum + side * Math.abs(factors[axis]), 0);
  const middle = (dot(min, factors) + dot(max, factors)) / 2;
  return [middle - reach / 2, middle + reach / 2];
}
