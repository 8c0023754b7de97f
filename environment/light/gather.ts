import { grown } from '../../protocol/common/column.js';
import { distance, mix, subtract, type Vector } from '../../protocol/geometry/vector.js';
import { type Emitter, emittersCall, type Lighting, opticsCall, totalStrength } from './lighting.js';
import { meanHeight, openIrradiance } from './sources.js';
import type { Tracer } from '../tracing/tracer.js';

// kernel/light/gather.ts gives the layout.
const SENSOR_WORDS = 8;
const [FLAT, SPHERE, SURFACE, WALL] = [0, 1, 2, 3];
const DIRECTION_WORDS = 3;
const RAYS_PER_CHUNK = 2048;
/** Low light matters less to a level surface, but as much to an upright one. */
const LOW_SKY_IMPORTANCE = 0.3;

/** Places at which to measure light. They cast no shade. A sensor's `key` picks its rays. */
export class Sensors {
  count = 0;
  private words = new Uint32Array(64 * SENSOR_WORDS);
  private floats = new Float32Array(this.words.buffer);

  constructor(private readonly tracer: Tracer) {}

  /** With a normal, the light on that side of a plane; without, the light from all sides on a small sphere. */
  addPoint(key: number, position: Vector, normal?: Vector): void {
    const at = this.add(normal ? FLAT : SPHERE, key);
    this.floats.set(subtract(position, this.tracer.site.centre), at + 2);
    this.floats.set(normal ?? [0, 1, 0], at + 5);
  }

  /** The mean over one surface of a part, with both sides added unless it is the wall of a stem or a sphere. */
  addSurface(key: number, part: number, surface: number): void {
    const { parts, firstTriangle } = this.tracer.sceneTree;
    const own = parts[part].firstTriangle;
    const at = this.add(parts[part].isWall?.[surface] ? WALL : SURFACE, key);
    this.words[at + 2] = firstTriangle[part] + own[surface];
    this.words[at + 3] = own[surface + 1] - own[surface];
  }

  /** Samples from each sensor toward the sources, which gives even the smallest organ its share of rays. */
  async read(lighting: Lighting, samples: number): Promise<Readings> {
    const { tracer, count } = this;
    const { bands, sources, materials } = lighting;
    const memory = tracer.begin();
    const table = memory.put(Uint32Array, this.words.subarray(0, count * SENSOR_WORDS));
    const results = memory.take(Float32Array, count * (DIRECTION_WORDS + bands));
    const open = memory.put(
      Float32Array,
      Array.from({ length: bands }, (_, band) => openIrradiance(sources, band)),
    );
    const albedos = materials.flatMap(({ reflectance, transmittance }) =>
      reflectance.map((r, band) => r + transmittance[band]),
    );
    // Where surfaces are dark, scattered light is a small part and needs few rays.
    const scatterChance = Math.min(1, 2 * Math.max(...albedos));
    await tracer.run(
      [
        opticsCall(tracer, lighting),
        emittersCall(tracer, this.emitters(lighting)),
        ['setSensors', table, results.byteOffset, tracer.sceneTree.laneOf, tracer.sceneTree.areaUpTo, open],
      ],
      ['gatherLight', samples, scatterChance],
      count,
      Math.ceil(RAYS_PER_CHUNK / samples),
      bands,
    );
    return new Readings(results.slice(), bands);
  }

  private emitters({ sources }: Lighting): Emitter[] {
    const { box, site } = this.tracer;
    return sources.map((source) => {
      if (source.type === 'patch')
        return { source, importance: totalStrength(source) * (LOW_SKY_IMPORTANCE + meanHeight(source)) };
      const away = Math.max(
        distance(subtract(source.at, site.centre), mix(box.min, box.max, 0.5)),
        distance(box.min, box.max) / 2,
      );
      return { source, importance: totalStrength(source) / away ** 2 };
    });
  }

  private add(type: number, key: number): number {
    const at = SENSOR_WORDS * this.count++;
    if (at === this.words.length) {
      this.words = grown(this.words, 0);
      this.floats = new Float32Array(this.words.buffer);
    }
    this.words[at] = type;
    this.words[at + 1] = key;
    return at;
  }
}

export class Readings {
  constructor(
    private readonly values: Float32Array,
    readonly bands: number,
  ) {}

  irradiance(sensor: number, band = 0): number {
    return this.values[sensor * (DIRECTION_WORDS + this.bands) + DIRECTION_WORDS + band];
  }

  /** The mean direction toward the direct light; zero in the dark. */
  direction(sensor: number): Vector {
    const at = sensor * (DIRECTION_WORDS + this.bands);
    return [this.values[at], this.values[at + 1], this.values[at + 2]];
  }
}
