import { organLength, type Organs, STEM } from '../../protocol/geometry/organs.js';
import { cross, dot, norm, subtract, unit } from '../../protocol/geometry/vector.js';
import { inScene, type ScenePlant } from '../service.js';
import type { Toucher } from './stem-contact.js';

/** A stem this near to a support counts as lying on it. */
const HOLD_METRES = 0.01;

/**
 * Of the plant's longest axis, from where it first lies on a support to where it last does: the height reached,
 * its turns about that stretch (anticlockwise seen from its end), and its advance in a turn.
 */
export function climbingMetrics(plant: ScenePlant, touch: Toucher): Record<string, number> {
  const { organs } = plant;
  const axis = longestAxis(organs).map((stem) => ({
    start: inScene(plant, organs.start, stem),
    end: inScene(plant, organs.end, stem),
    radius: organs.startRadius[stem],
  }));
  const isHeld = ({ start, end, radius }: (typeof axis)[number]): boolean =>
    touch(start, end, radius + HOLD_METRES) !== undefined;
  const held = axis.slice(axis.findIndex(isHeld), axis.findLastIndex(isHeld) + 1);
  if (held.length === 0) return { height_climbed: 0, turns: 0 };

  const advance = subtract(held[held.length - 1].end, held[0].start);
  const along = unit(advance);
  const across = held.map(({ start, end }) => cross(subtract(end, start), along));
  const angle = across
    .slice(1)
    .reduce((sum, next, i) => sum + Math.atan2(dot(cross(across[i], next), along), dot(across[i], next)), 0);
  const turns = angle / (2 * Math.PI);
  const height = held.reduce((most, { end }) => Math.max(most, end[1] - plant.origin[1]), 0);
  return {
    height_climbed: height,
    turns,
    ...(Math.abs(turns) >= 1 && { pitch: norm(advance) / Math.abs(turns) }),
  };
}

/** The stems from the base to the tip that is farthest from it along the wood. */
function longestAxis(organs: Organs): number[] {
  const reach = new Float64Array(organs.kind.length);
  let tip = -1;
  organs.kind.forEach((kind, organ) => {
    if (kind !== STEM) return;
    reach[organ] = (reach[organs.parent[organ]] ?? 0) + organLength(organs, organ);
    if (tip < 0 || reach[organ] > reach[tip]) tip = organ;
  });
  const axis: number[] = [];
  for (let stem = tip; stem >= 0; stem = organs.parent[stem]) axis.push(stem);
  return axis.reverse();
}
