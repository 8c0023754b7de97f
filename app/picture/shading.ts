import type { Vector } from '../../protocol/vector.js';
import { screenValue } from '../scenery.js';
import { dotAt, GROUND, type Samples, SKY } from './samples.js';

/** Colours here are linear light. */
export interface Daylight {
  sun: Vector;
  sunlight: Vector;
  skylight: Vector;
  /** Stands for all the light that has bounced, which is not traced. */
  fill: number;
  /** The backdrop at the top of the picture, and at the horizon, into which the ground fades. */
  zenith: Vector;
  horizon: Vector;
  /** The ground starts to fade this far from the scene's centre. */
  hazeDistance: number;
}

/** Light through a leaf, relative to its colour: greener and yellower than what it reflects. */
const TRANSLUCENCY = [0.75, 0.8, 0.3];

/** One channel of a sample. `height` is 0 at the bottom of the picture and 1 at the top. */
export function shade(samples: Samples, i: number, channel: number, light: Daylight, height: number): number {
  const backdrop =
    light.horizon[channel] + (light.zenith[channel] - light.horizon[channel]) * height * height;
  if (samples.surface[i] === SKY) return backdrop;

  const facing = dotAt(samples.normal, 3 * i, light.sun, 0);
  const isBacklit = dotAt(samples.flatNormal, 3 * i, light.sun, 0) < 0;
  const direct = isBacklit
    ? samples.isLeaf[i] * TRANSLUCENCY[channel] * Math.abs(facing)
    : Math.max(0, facing);
  const upward = 0.75 + 0.25 * samples.normal[3 * i + 1];
  const irradiance =
    samples.sun[i] * direct * light.sunlight[channel] +
    samples.sky[i] * upward * light.skylight[channel] +
    light.fill;
  const radiance = samples.albedo[3 * i + channel] * irradiance;
  if (samples.surface[i] !== GROUND) return radiance;

  const { point } = samples;
  const beyond = Math.max(0, Math.sqrt(point[3 * i] ** 2 + point[3 * i + 2] ** 2) / light.hazeDistance - 1);
  return radiance + ((backdrop - radiance) * beyond * beyond) / (2 + beyond * beyond);
}

const BRIGHTEST = 2;
const LEVELS = 8192;
const SHOULDER = 0.8;

/** Highlights roll off instead of clipping. */
const BYTE_OF = Uint8Array.from({ length: BRIGHTEST * LEVELS }, (_, level) => {
  const light = level / LEVELS;
  const rolled =
    light <= SHOULDER ? light : 1 - (1 - SHOULDER) * Math.exp((SHOULDER - light) / (1 - SHOULDER));
  return Math.round(255 * screenValue(rolled));
});

export const byteOf = (light: number): number =>
  BYTE_OF[Math.min(BYTE_OF.length - 1, Math.floor(light * LEVELS))];
