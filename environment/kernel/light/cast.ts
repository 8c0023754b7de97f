import { root } from '../rays/extent';
import { traceBatch } from '../rays/batch';
import { TRIANGLES } from '../rays/layout';
import { HIT_LANE, HIT_U, HIT_V, NEAREST, setRay } from '../rays/ray';
import { BATCH_RAYS, rayInBatch } from '../rays/scratch';

/**
 * Casts rays against the triangles alone.
 *   ray, 24 bytes: origin, direction
 *   hit, 16 bytes: triangle or -1, distance, u, v. With `anyHit` only the sign of the triangle counts.
 */
export function castRays(from: u32, to: u32, rays: usize, hits: usize, anyHit: bool): void {
  for (let first: usize = from; first < <usize>to; first += BATCH_RAYS) {
    const count = min<usize>(BATCH_RAYS, <usize>to - first);
    for (let i: usize = 0; i < count; i++) readRay(rayInBatch(i), rays + 24 * (first + i));
    traceBatch(count, root, anyHit);
    for (let i: usize = 0; i < count; i++) writeHit(rayInBatch(i), hits + 16 * (first + i));
  }
}

function readRay(ray: usize, given: usize): void {
  setRay(
    ray,
    load<f32>(given),
    load<f32>(given, 4),
    load<f32>(given, 8),
    load<f32>(given, 12),
    load<f32>(given, 16),
    load<f32>(given, 20),
    f32.MAX_VALUE,
    -1,
  );
}

function writeHit(ray: usize, hit: usize): void {
  const lane = <usize>load<u32>(ray, HIT_LANE);
  store<i32>(hit, select<i32>(-1, load<i32>(lane, TRIANGLES), lane == 0));
  store<f32>(hit, load<f32>(ray, NEAREST), 4);
  store<f32>(hit, load<f32>(ray, HIT_U), 8);
  store<f32>(hit, load<f32>(ray, HIT_V), 12);
}
