import type { Color } from '../../plant/view/view.js';
import { LEAF } from '../../protocol/geometry/organs.js';
import type { Vector } from '../../protocol/geometry/vector.js';
import type { PlantState } from '../../scenarios/run/run.js';

export interface Coloring {
  /** For each organ: an index into `colors`. */
  color: Uint32Array;
  backColor?: Uint32Array;
  colors: Color[];
  labels: { text: string; position: Vector; color: Color }[];
}

/** For stems, leaves and other organs, where the model has no palette. */
const KIND_COLORS: Color[] = [
  [0.42, 0.31, 0.21],
  [0.33, 0.55, 0.2],
  [0.85, 0.55, 0.25],
];
const BARE_FIGURE: Color = [0.25, 0.42, 0.18];
const INK: Color = [0.1, 0.1, 0.1];
export const OBSTACLE: Color = [0.72, 0.6, 0.45];

export const TERRAIN: Color = [0.63, 0.64, 0.5];

export function coloringOf(plant: PlantState): Coloring {
  const { view } = plant.planting.model;
  const drawing = plant.drawing();
  const { kind } = drawing.organs;
  const defaults = kind.includes(LEAF) ? KIND_COLORS : KIND_COLORS.with(0, BARE_FIGURE);
  const numbers = new Map<Color, number>();
  const numbered = (indices: Uint16Array): Uint32Array =>
    new Uint32Array(indices).map((entry, organ) => {
      const color = view.palette.get(entry) ?? defaults[kind[organ]];
      if (!numbers.has(color)) numbers.set(color, numbers.size);
      return numbers.get(color) as number;
    });
  const color = numbered(drawing.color);
  const backColor = view.backColor === undefined ? undefined : numbered(drawing.backColor);
  const labels = drawing.labels.map((label) => ({ ...label, color: view.palette.get(label.color) ?? INK }));
  return { color, backColor, colors: [...numbers.keys()], labels };
}
