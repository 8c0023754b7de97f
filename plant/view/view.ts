import type { Vector } from '../../protocol/vector.js';
import type { Surface } from '../turtle/surfaces.js';

export interface Tropism {
  /** Of length 1. */
  direction: Vector;
  /** The angle to the direction that stems seek, in degrees. */
  angle: number;
  intensity: number;
  elasticity: number;
  step: number;
  /** A torque rolls the turtle and leaves its heading. */
  isTorque: boolean;
}

/** Red, green and blue from 0 to 1, as a screen shows them. */
export type Color = Vector;

/** How a model is drawn: what a view file says, or the same lines in the model. */
export interface View {
  angle: number;
  scale: number;
  scaleStep: number;
  width: number;
  widthStep: number;
  /** Undefined if no line style is given: lines are then a pixel wide until the model sets a width. */
  widthInPixels?: boolean;
  tapered: boolean;
  sides: number;
  color: number;
  colorStep: number;
  palette: Map<number, Color>;
  drawsPastCut: boolean;
  drawingLetters: ReadonlySet<string>;
  tropisms: Tropism[];
  plainTropism: { direction: Vector; elasticity: number; step: number };
  surfaces: Map<string, Surface>;
}

export function defaultView(): View {
  return {
    angle: 45,
    scale: 1,
    scaleStep: 1,
    width: 1,
    widthStep: 0,
    tapered: false,
    sides: 8,
    color: 128,
    colorStep: 1,
    palette: new Map(),
    drawsPastCut: true,
    drawingLetters: new Set(),
    tropisms: [],
    plainTropism: { direction: [0, 1, 0], elasticity: 0, step: 0 },
    surfaces: new Map(),
  };
}
