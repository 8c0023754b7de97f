import type { Vector } from '../../protocol/geometry/vector.js';
import { screenValue } from '../scenery/color-values.js';

/** Colours here are linear light. */
export interface Daylight {
  sun: Float32Array;
  sunlight: Vector;
  skylight: Vector;
  /** Stands for all the light that has bounced, which is not traced. */
  fill: number;
  /** The backdrop at the top of the picture, and at the horizon, into which the ground fades. */
  zenith: Vector;
  horizon: Vector;
  /** The ground starts to fade this far from the scene's centre. */
  hazeDistance: number;
  /** Colours are shown as they are. */
  unlit: boolean;
}

// kernel/picture/tile.ts reads the table.
const BRIGHTEST = 2;
const LEVELS = 8192;
const SHOULDER = 0.8;

/** Highlights roll off instead of clipping. */
const rolledOff = (light: number): number =>
  light <= SHOULDER ? light : 1 - (1 - SHOULDER) * Math.exp((SHOULDER - light) / (1 - SHOULDER));

/** The byte on the screen for each level of light. */
export const byteTable = ({ unlit }: Daylight): Uint8Array =>
  new Uint8Array(BRIGHTEST * LEVELS).map((_, level) =>
    Math.round(255 * screenValue(unlit ? Math.min(1, level / LEVELS) : rolledOff(level / LEVELS))),
  );
