import { add, unit, type Vector } from '../../../protocol/geometry/vector.js';
import type { ProgramSettings } from '../settings.js';

export interface Beam {
  /** Toward the light. */
  direction: Vector;
  weight: number;
}

type Triangle = [Vector, Vector, Vector];

/** The weights add up to 1. */
export function chibaSky({ sources, samples, lowerToUpper, isOvercast }: ProgramSettings<'chiba'>): Beam[] {
  const brightness = (height: number): number =>
    isOvercast ? (height > 0 ? height * (1 + 2 * height) : 0) : height > 0 ? 1 : lowerToUpper;
  const beams: Beam[] =
    sources.length > 0
      ? sources.map(([x, y, z, weight]) => ({ direction: unit([x, y, z]), weight }))
      : evenDirections(samples).map((direction) => ({ direction, weight: brightness(direction[1]) }));
  const total = beams.reduce((sum, { weight }) => sum + weight, 0);
  return beams
    .filter(({ weight }) => weight > 0)
    .map(({ direction, weight }) => ({ direction, weight: weight / total }));
}

/** The middles of the faces of an octahedron, quartered until there are enough. */
function evenDirections(least: number): Vector[] {
  const signs = [1, -1];
  let faces = signs.flatMap((x) =>
    signs.flatMap((y) =>
      signs.map((z): Triangle => [
        [x, 0, 0],
        [0, y, 0],
        [0, 0, z],
      ]),
    ),
  );
  while (faces.length < least) faces = faces.flatMap(quartered);
  return faces.map(([a, b, c]) => unit(add(add(a, b), c)));
}

function quartered([a, b, c]: Triangle): Triangle[] {
  const [ab, bc, ca] = [add(a, b), add(b, c), add(c, a)].map(unit);
  return [
    [a, ab, ca],
    [b, bc, ab],
    [c, ca, bc],
    [ab, bc, ca],
  ];
}
