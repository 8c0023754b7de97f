import { HIT_WORDS, type Tracer } from '../../environment/light/tracer.js';
import { addScaled, distance, unit, type Vector } from '../../protocol/vector.js';
import { dotAt, type Samples, SKY } from './samples.js';

/** The samples of each square of this side use every direction of the sky once, and then pool what they saw. */
export const PATTERN = 8;
/** In radians. Wider than the real sun, for softer shadows. */
const SUN_RADIUS = 0.012;
const LIFT = 3e-5;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Points spread evenly over the sphere, shuffled so that neighbours differ. */
const SPHERE: Vector[] = Array.from({ length: PATTERN ** 2 }, (_, i) => {
  const k = (i * 27) % PATTERN ** 2;
  const y = 1 - (2 * k + 1) / PATTERN ** 2;
  return [
    Math.sqrt(1 - y * y) * Math.cos(k * GOLDEN_ANGLE),
    y,
    Math.sqrt(1 - y * y) * Math.sin(k * GOLDEN_ANGLE),
  ];
});

/** A strip of the picture, in samples. `top` is its first row's number in the whole. */
export interface Strip {
  width: number;
  rows: number;
  top: number;
}

/** Finds how much of the sun and of the sky each sample sees. `rays` is room to work in. */
export async function castShadows(
  tracer: Tracer,
  samples: Samples,
  strip: Strip,
  sun: Vector,
  rays: Float32Array,
): Promise<void> {
  const suns = SPHERE.map((point) => unit(addScaled(sun, point, SUN_RADIUS)));
  await castFrom(tracer, samples, strip, rays, samples.sun, (_, cell, axis) => suns[cell][axis]);
  // A normal plus a point of the unit sphere is distributed by the cosine law.
  await castFrom(
    tracer,
    samples,
    strip,
    rays,
    samples.sky,
    (i, cell, axis) => samples.flatNormal[3 * i + axis] + SPHERE[cell][axis],
  );
  const spare = rays.subarray(0, strip.width * strip.rows);
  pool(samples, samples.sky, spare, strip, false);
  pool(samples, spare, samples.sky, strip, true);
}

async function castFrom(
  tracer: Tracer,
  { surface, point, flatNormal }: Samples,
  { width, rows, top }: Strip,
  rays: Float32Array,
  seen: Float32Array,
  direction: (sample: number, cell: number, axis: number) => number,
): Promise<void> {
  const lift = LIFT * distance(tracer.box.min, tracer.box.max);
  let count = 0;
  for (let i = 0; i < width * rows; i++) {
    if (surface[i] === SKY) continue;
    const cell = ((i % width) % PATTERN) + PATTERN * ((top + Math.floor(i / width) + PATTERN) % PATTERN);
    const at = 6 * count++;
    for (let axis = 0; axis < 3; axis++) rays[at + 3 + axis] = direction(i, cell, axis);
    const offset = dotAt(rays, at + 3, flatNormal, 3 * i) < 0 ? -lift : lift;
    for (let axis = 0; axis < 3; axis++)
      rays[at + axis] = point[3 * i + axis] + offset * flatNormal[3 * i + axis];
  }
  const { triangles } = await tracer.cast(rays.subarray(0, 6 * count), true);
  for (let i = 0, ray = 0; i < width * rows; i++) {
    if (surface[i] !== SKY) seen[i] = triangles[HIT_WORDS * ray++] < 0 ? 1 : 0;
  }
}

/** Averages over the neighbours in a row or a column that show the same side of the same organ. */
function pool(
  { surface, normal }: Samples,
  from: Float32Array,
  to: Float32Array,
  { width, rows }: Strip,
  isVertical: boolean,
): void {
  const [stride, extent] = isVertical ? [width, rows] : [1, width];
  for (let i = 0; i < width * rows; i++) {
    if (surface[i] === SKY) continue;
    const place = isVertical ? Math.floor(i / width) : i % width;
    let sum = 0;
    let count = 0;
    for (let k = Math.max(-PATTERN / 2, -place); k < Math.min(PATTERN / 2, extent - place); k++) {
      const j = i + k * stride;
      if (surface[j] !== surface[i] || (k !== 0 && dotAt(normal, 3 * i, normal, 3 * j) < 0.5)) continue;
      sum += from[j];
      count++;
    }
    to[i] = sum / count;
  }
}
