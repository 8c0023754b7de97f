import { root } from './scene';
import { hitDistance, hitLane, hitU, hitV, traverse, TRIANGLES } from '../rays/traverse';

/**
 * Casts rays against the triangles alone.
 *   ray, 24 bytes: origin, direction
 *   hit, 16 bytes: triangle or -1, distance, u, v. With `anyHit` only the sign of the triangle counts.
 */
export function castRays(from: u32, to: u32, rays: usize, hits: usize, anyHit: bool): void {
  for (let i: usize = from; i < <usize>to; i++) {
    const ray = rays + 24 * i;
    const hit = hits + 16 * i;
    const found = traverse(
      root,
      load<f32>(ray),
      load<f32>(ray, 4),
      load<f32>(ray, 8),
      load<f32>(ray, 12),
      load<f32>(ray, 16),
      load<f32>(ray, 20),
      f32.MAX_VALUE,
      -1,
      anyHit,
    );
    store<i32>(hit, !found ? -1 : anyHit ? 0 : load<i32>(hitLane, TRIANGLES));
    store<f32>(hit, hitDistance, 4);
    store<f32>(hit, hitU, 8);
    store<f32>(hit, hitV, 12);
  }
}
