import type { Lighting, Material } from './lighting.js';
import { bandCount, eachBand, type LightSettings } from './settings.js';
import { clearSky, overcastSky, sunPatches, uniformSky } from './skies.js';
import { giving, type Lamp, type Source } from './sources.js';
import { sunPositions } from './sun.js';

/** Indices into a Lighting's materials. */
export const MATERIALS = { ground: 0, leaf: 1, stem: 2, obstacle: 3 } as const;

export function sourcesOf(light: LightSettings): Source[] {
  const bands = bandCount(light);
  const suns = light.sun ? sunPositions(light.sun) : [];
  const { sky = light.sun || light.lamps.length > 0 ? 'none' : 'overcast' } = light;
  const skyShare = eachBand(sky === 'none' ? 0 : light.sun ? light.diffuse : 1, bands);
  const flux = eachBand(light.flux, bands);
  const skyPatches = sky === 'clear' ? clearSky(suns) : sky === 'uniform' ? uniformSky() : overcastSky();
  return [
    ...giving(
      sunPatches(suns),
      flux.map((value, band) => value * (1 - skyShare[band])),
    ),
    ...giving(
      skyPatches,
      flux.map((value, band) => value * skyShare[band]),
    ),
    ...light.lamps.map(({ at, intensity }): Lamp => ({
      type: 'lamp',
      at,
      strength: eachBand(intensity, bands),
    })),
  ];
}

/** All of a Lighting that does not depend on the geometry. */
export function lightingOf(light: LightSettings): Omit<Lighting, 'materialOf'> {
  const bands = bandCount(light);
  const material = ({ reflectance, transmittance = 0 }: Partial<LightSettings['leaf']>): Material => ({
    reflectance: eachBand(reflectance ?? 0, bands),
    transmittance: eachBand(transmittance, bands),
  });
  return {
    bands,
    sources: sourcesOf(light),
    materials: [light.ground, light.leaf, light.stem, light.obstacle].map(material),
  };
}

export const absorptance = ({ reflectance, transmittance }: Material, band: number): number =>
  Math.max(0, 1 - reflectance[band] - transmittance[band]);
