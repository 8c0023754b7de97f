import type { Vector } from '../../../protocol/geometry/vector.js';
import { absorptance, type Material } from '../../optics/material.js';

/** kernel/light/gather.ts gives the layout. */
export const DIRECTION_WORDS = 3;

export class Readings {
  constructor(
    readonly values: Float32Array,
    readonly bands: number,
    /** For each sensor. */
    readonly words: number,
  ) {}

  get count(): number {
    return this.values.length / this.words;
  }

  between(first: number, end: number): Readings {
    return new Readings(this.values.subarray(first * this.words, end * this.words), this.bands, this.words);
  }

  irradiance(sensor: number, band = 0): number {
    return this.values[sensor * this.words + DIRECTION_WORDS + band];
  }

  /** The irradiance that a surface of this material keeps. */
  absorbed(sensor: number, band: number, material: Material): number {
    const all = this.irradiance(sensor, band);
    if (!material.back) return all * absorptance(material, band);
    const behind = this.irradiance(sensor, this.bands + band);
    return (all - behind) * absorptance(material, band) + behind * absorptance(material.back, band);
  }

  /** The mean direction toward the direct light; zero in the dark. */
  direction(sensor: number): Vector {
    const at = sensor * this.words;
    return [this.values[at], this.values[at + 1], this.values[at + 2]];
  }
}

/** The mean of independent readings of the same sensors, and its error. */
export class MeanReadings {
  repeats = 0;
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;

  constructor(private readonly first: Readings) {
    this.sums = new Float64Array(first.values.length);
    this.squares = new Float64Array(first.count * first.bands);
    this.add(first);
  }

  get count(): number {
    return this.first.count;
  }

  add(readings: Readings): void {
    const { values, words, bands, count } = readings;
    for (let sensor = 0; sensor < count; sensor++) {
      const weight = readings.irradiance(sensor) || Number.EPSILON;
      for (let k = 0, at = sensor * words; k < words; k++, at++)
        this.sums[at] += k < DIRECTION_WORDS ? weight * values[at] : values[at];
      for (let band = 0; band < bands; band++)
        this.squares[sensor * bands + band] += readings.irradiance(sensor, band) ** 2;
    }
    this.repeats++;
  }

  /** The root mean square of the sensors' standard errors, as a share of their mean light, in the worst waveband. */
  error(): number {
    const { sums, squares, repeats, count } = this;
    const { words, bands } = this.first;
    let worst = 0;
    for (let band = 0; band < bands; band++) {
      let light = 0;
      let variance = 0;
      for (let sensor = 0; sensor < count; sensor++) {
        const mean = sums[sensor * words + DIRECTION_WORDS + band] / repeats;
        light += mean;
        variance += Math.max(0, squares[sensor * bands + band] / repeats - mean * mean) / (repeats - 1);
      }
      if (light > 0) worst = Math.max(worst, Math.sqrt(variance * count) / light);
    }
    return worst;
  }

  mean(): Readings {
    const { sums, repeats } = this;
    const { words, bands } = this.first;
    const values = new Float32Array(sums.length);
    for (let at = 0; at < sums.length; at += words) {
      const length = Math.hypot(sums[at], sums[at + 1], sums[at + 2]) || 1;
      for (let k = 0; k < words; k++)
        values[at + k] = sums[at + k] / (k < DIRECTION_WORDS ? length : repeats);
    }
    return new Readings(values, bands, words);
  }
}
