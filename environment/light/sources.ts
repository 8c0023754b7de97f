import { RADIANS_PER_DEGREE, type Vector } from '../../protocol/vector.js';
import type { LightSettings } from './settings.js';

/** A patch of even radiance, or without extent a sun. */
export interface Patch {
  type: 'patch';
  /** Sines of the elevation. */
  heights: readonly [number, number];
  /** In turns, clockwise from north. */
  azimuths: readonly [number, number];
  /** For each waveband: the irradiance of a surface that faces the patch. */
  strength: number[];
}

export interface Lamp {
  type: 'lamp';
  at: Vector;
  /** For each waveband: the irradiance at 1 m. */
  strength: number[];
}

export type Source = Patch | Lamp;

const SKY_RINGS = 32;

/** Radiance by the sine of the elevation. The overcast sky is the CIE's, after Moon and Spencer (1942). */
const SKIES = { uniform: (): number => 1, overcast: (height: number): number => 1 + 2 * height };

export const meanHeight = ({ heights }: Patch): number => (heights[0] + heights[1]) / 2;

/** What the sun and sky give to open, level ground in one waveband. */
export const openIrradiance = (sources: readonly Source[], band: number): number =>
  sources.reduce(
    (sum, source) => sum + (source.type === 'patch' ? source.strength[band] * meanHeight(source) : 0),
    0,
  );

/** Scales patches so that together they give this irradiance to level ground. */
export function giving(patches: readonly Patch[], irradiance: readonly number[]): Patch[] {
  const open = openIrradiance(patches, 0);
  if (open === 0 || irradiance.every((value) => value === 0)) return [];
  return patches.map((patch) => ({
    ...patch,
    strength: irradiance.map((value) => (value * patch.strength[0]) / open),
  }));
}

export function skyPatches(sky: keyof typeof SKIES): Patch[] {
  return Array.from({ length: SKY_RINGS }, (_, ring) => ({
    type: 'patch',
    heights: [ring / SKY_RINGS, (ring + 1) / SKY_RINGS],
    azimuths: [0, 1],
    strength: [SKIES[sky]((ring + 0.5) / SKY_RINGS)],
  }));
}

export function sunPatch(zenith: number, azimuth: number, strength = 1): Patch {
  const height = Math.cos(zenith * RADIANS_PER_DEGREE);
  return {
    type: 'patch',
    heights: [height, height],
    azimuths: [azimuth / 360, azimuth / 360],
    strength: [strength],
  };
}

export function sourcesOf({ sun, sky = sun ? 'none' : 'overcast', diffuse }: LightSettings): Source[] {
  const skyShare = sky === 'none' ? 0 : sun ? diffuse : 1;
  return [
    ...(sun && sun.zenith < 90 ? giving([sunPatch(sun.zenith, sun.azimuth)], [1 - skyShare]) : []),
    ...(sky === 'none' ? [] : giving(skyPatches(sky), [skyShare])),
  ];
}
