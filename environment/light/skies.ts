import { dot, RADIANS_PER_DEGREE, type Vector } from '../../protocol/geometry/vector.js';
import { giving, meanHeight, type Patch } from './sources.js';
import type { SunPosition } from './sun.js';

const RINGS = 32;
const CLEAR_RINGS = 24;
const CLEAR_SECTORS = 48;
/** A clear sky over a day or a season is the mean of those around this many of the sun's positions. */
const MOST_CLEAR_SUNS = 97;

/** By the sine of the elevation, and the azimuth in turns. */
export function skyDirection(height: number, azimuth: number): Vector {
  const across = Math.sqrt(1 - height * height);
  return [across * Math.sin(2 * Math.PI * azimuth), height, -across * Math.cos(2 * Math.PI * azimuth)];
}

/** Patches of equal solid angle, each as strong as the radiance at its middle. */
function patchesOf(rings: number, sectors: number, radiance: (direction: Vector) => number): Patch[] {
  return Array.from({ length: rings * sectors }, (_, i) => {
    const [ring, sector] = [Math.floor(i / sectors), i % sectors];
    const strength = [radiance(skyDirection((ring + 0.5) / rings, (sector + 0.5) / sectors))];
    return {
      type: 'patch',
      heights: [ring / rings, (ring + 1) / rings],
      azimuths: [sector / sectors, (sector + 1) / sectors],
      strength,
    };
  });
}

export const uniformSky = (): Patch[] => patchesOf(RINGS, 1, () => 1);

/** The CIE's, after Moon and Spencer (1942): three times as bright overhead as at the horizon. */
export const overcastSky = (): Patch[] => patchesOf(RINGS, 1, ([, height]) => 1 + 2 * height);

/** The CIE's, after Kittler (1967): bright around the sun and toward the horizon. */
export function clearSky(suns: readonly SunPosition[]): Patch[] {
  const stride = Math.ceil(suns.length / MOST_CLEAR_SUNS);
  const skies = suns
    .filter((_, i) => i % stride === 0)
    .map((sun) => {
      const [beam] = sunPatches([sun]);
      const toSun = skyDirection(meanHeight(beam), beam.azimuths[0]);
      const radiance = (direction: Vector): number => {
        const cosine = Math.min(1, dot(direction, toSun));
        return (
          (0.91 + 10 * Math.exp(-3 * Math.acos(cosine)) + 0.45 * cosine * cosine) *
          (1 - Math.exp(-0.32 / direction[1]))
        );
      };
      return giving(patchesOf(CLEAR_RINGS, CLEAR_SECTORS, radiance), [sun.weight]);
    });
  return skies[0].map((patch, i) => ({
    ...patch,
    strength: [skies.reduce((sum, sky) => sum + sky[i].strength[0], 0)],
  }));
}

export function sunPatches(suns: readonly SunPosition[]): Patch[] {
  return suns.map(({ zenith, azimuth, weight }) => {
    const height = Math.cos(zenith * RADIANS_PER_DEGREE);
    return {
      type: 'patch',
      heights: [height, height],
      azimuths: [azimuth / 360, azimuth / 360],
      strength: [weight / height],
    };
  });
}
