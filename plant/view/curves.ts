import type { Curves } from '../rewrite/state.js';
import type { Contour } from './contour-file.js';
import type { View } from './view.js';

/** What func, curveX and their like read. A curve's number is that of a `curve:` line, or else a contour's id. */
export function curvesOf({ functions, curves, contours }: View): Curves {
  const found = <T>(item: T | undefined, what: string, id: number): T => {
    if (item) return item;
    throw new Error(`no view file gives ${what} ${id}`);
  };
  const curve = (id: number): Contour => found(curves[Math.trunc(id) - 1] ?? contours.get(id), 'curve', id);
  return {
    func: (id, x) => found(functions[Math.trunc(id) - 1], 'function', id).at(x),
    point: (id, share, axis) => curve(id).along(share)[axis],
    length: (id) => curve(id).length,
  };
}

/** A function's name stands for its number, as it is written and in capitals. */
export function functionIdsOf({ functions }: View): Map<string, number> {
  return new Map(
    functions.flatMap(({ name }, i) =>
      name ? [name, name.toUpperCase()].map((own) => [own, i + 1] as const) : [],
    ),
  );
}
