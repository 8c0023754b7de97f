import { subtract } from '../../protocol/geometry/vector.js';
import type { KernelCall } from '../tracing/worker-pool.js';
import type { Lamp, Patch, Source } from './sources.js';
import type { Tracer } from '../tracing/tracer.js';

/** Shares for each waveband. */
export interface Material {
  reflectance: readonly number[];
  transmittance: readonly number[];
}

export interface Lighting {
  bands: number;
  sources: readonly Source[];
  /** The first is the ground's. */
  materials: readonly Material[];
  /** For each surface of the scene, an index into `materials`. */
  materialOf: Uint16Array;
}

/** A source with its share of the rays, in any unit. A `ground` patch is the sunlit ground around the scene. */
export interface Emitter {
  source: Source | (Omit<Patch, 'type'> & { type: 'ground' });
  importance: number;
}

const EMITTER_TYPES = { patch: 0, lamp: 1, ground: 2 };

export const totalStrength = ({ strength }: Pick<Patch | Lamp, 'strength'>): number =>
  strength.reduce((a, b) => a + b, 0);

export function opticsCall({ memory }: Tracer, { bands, materials, materialOf }: Lighting): KernelCall {
  const table = materials.flatMap(({ reflectance, transmittance }) =>
    reflectance.flatMap((value, band) => [value, transmittance[band]]),
  );
  return ['setOptics', memory.put(Uint16Array, materialOf), memory.put(Float32Array, table), bands];
}

/** kernel/light/sources.ts gives the layout. */
export function emittersCall({ memory, site }: Tracer, all: readonly Emitter[]): KernelCall {
  const emitters = all.filter(({ importance }) => importance > 0);
  const total = emitters.reduce((sum, { importance }) => sum + importance, 0);
  let below = 0;
  const cumulative = emitters.map(({ importance }) => (below += importance) / total);
  const table = emitters.flatMap(({ source, importance }) => [
    EMITTER_TYPES[source.type],
    ...(source.type === 'lamp'
      ? [...subtract(source.at, site.centre), 0]
      : [...source.heights, ...source.azimuths]),
    ...source.strength.map((strength) => (strength * total) / importance),
  ]);
  return [
    'setEmitters',
    memory.put(Float32Array, cumulative),
    memory.put(Float32Array, table),
    emitters.length,
  ];
}
