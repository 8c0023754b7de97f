import type { Vector } from '../../protocol/geometry/vector.js';
import type { SourceFile } from '../text/source.js';
import { DataFile } from './data-file.js';
import { clampedSplinePoint } from '../drawing/splines.js';

export interface UserFunction {
  name?: string;
  at(x: number): number;
}

/** cpfg stops its search for x this near, and its words show that. */
const TOLERANCE = 0.001;
const MAX_HALVINGS = 60;
const MAX_SAMPLES = 100_000;

/** One function (.func) or a gallery of them (.fset). `samples` serves for files too old to state their own. */
export function readFunctions(file: SourceFile, samples = 0): UserFunction[] {
  const data = new DataFile(file);
  if (/^funcgalleryver/i.test(data.peek())) {
    data.line('the header');
    data.fields();
  }
  const functions: UserFunction[] = [];
  do functions.push(readFunction(data, samples));
  while (/^(?:fver|range)/i.test(data.peek()));
  return functions;
}

function readFunction(data: DataFile, defaultSamples: number): UserFunction {
  if (/^fver/i.test(data.peek())) data.line('the header');
  const fields = data.fields();
  const count = Number(fields.get('points'));
  if (!(count >= 4)) throw data.fault('a function needs a line "points: n", with at least 4');
  const points: Vector[] = [];
  while (points.length < count) {
    const [x, y] = data.numbers(2, "a point's x and y");
    points.push([x, y, 0]);
  }
  const samples = Math.min(MAX_SAMPLES, Math.trunc(Number(fields.get('samples') ?? defaultSamples)));
  const exact = (x: number): number => valueAt(points, x);
  const within = samples >= 2 ? tabulated(exact, samples) : exact;
  return { name: fields.get('name'), at: (x) => within(Math.max(0, Math.min(1, x))) };
}

function valueAt(points: readonly Vector[], x: number): number {
  let [low, high] = [0, 1];
  for (let halvings = 0; ; halvings++) {
    const middle = (low + high) / 2;
    const point = clampedSplinePoint(points, middle);
    if (Math.abs(point[0] - x) < TOLERANCE || halvings === MAX_HALVINGS) return point[1];
    if (point[0] < x) low = middle;
    else high = middle;
  }
}

function tabulated(exact: (x: number) => number, samples: number): (x: number) => number {
  const table = Float64Array.from({ length: samples }, (_, i) => exact(i / (samples - 1)));
  return (x) => {
    const place = x * (samples - 1);
    const below = Math.min(samples - 2, Math.floor(place));
    return table[below] + (place - below) * (table[below + 1] - table[below]);
  };
}
