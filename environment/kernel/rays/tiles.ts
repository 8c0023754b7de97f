// In an endless field a ray crosses the one tile again and again, for as long as it is level with the triangles.
// Its course, from COURSE on in the ray: the height where it began | its direction | its reach | the tiles so far |
// x and z where it will enter the next | the length of its present stretch | how far it had come, and will go (64 bits)

import { maxX, maxY, maxZ, minX, minY, minZ } from './extent';
import { COURSE, LIFT, NEAREST, setRay } from './ray';

const HEIGHT: usize = COURSE;
const DIRECTION: usize = COURSE + 4;
const REACH: usize = COURSE + 16;
const TILES: usize = COURSE + 20;
const NEXT_X: usize = COURSE + 24;
const NEXT_Z: usize = COURSE + 28;
const STRETCH: usize = COURSE + 32;
const TRAVELLED: usize = COURSE + 40;
const END: usize = COURSE + 48;

/** A level ray could run for ever. */
const MAX_TILES: i32 = 20000;

function wrapped(value: f64, least: f32, most: f32): f32 {
  const size = <f64>most - least;
  return <f32>(value - size * floor<f64>((value - least) / size));
}

/** Sets the ray on its first stretch. It has no reach if it passes above or below all triangles. */
export function enterTiles(
  ray: usize,
  ox: f32,
  oy: f32,
  oz: f32,
  dx: f32,
  dy: f32,
  dz: f32,
  reach: f32,
  skipped: i32,
): void {
  const toBottom = dy == 0 ? -Infinity : <f64>(minY - oy) / dy;
  const toTop = dy == 0 ? Infinity : <f64>(maxY - oy) / dy;
  const travelled = max<f64>(0, min<f64>(toBottom, toTop));
  const end = min<f64>(reach, max<f64>(toBottom, toTop));
  v128.store(ray, f32x4(oy, dx, dy, dz), HEIGHT);
  store<f32>(ray, reach, REACH);
  store<i32>(ray, 0, TILES);
  store<f32>(ray, wrapped(ox + travelled * dx, minX, maxX), NEXT_X);
  store<f32>(ray, wrapped(oz + travelled * dz, minZ, maxZ), NEXT_Z);
  store<f64>(ray, travelled, TRAVELLED);
  store<f64>(ray, end, END);
  setStretch(ray, skipped);
  if (!(travelled < end)) store<f32>(ray, 0, NEAREST);
}

/** Sets a ray that has hit nothing on its next stretch, if it has one. */
export function crossSeam(ray: usize): bool {
  const travelled = load<f64>(ray, TRAVELLED) + load<f32>(ray, STRETCH);
  store<f64>(ray, travelled, TRAVELLED);
  if (!(travelled < load<f64>(ray, END)) || load<i32>(ray, TILES) == MAX_TILES) return false;
  setStretch(ray, -1);
  return true;
}

/** Before its present stretch. */
export function travelledBy(ray: usize): f32 {
  return <f32>load<f64>(ray, TRAVELLED);
}

function setStretch(ray: usize, skipped: i32): void {
  const dx = load<f32>(ray, DIRECTION),
    dy = load<f32>(ray, DIRECTION + 4),
    dz = load<f32>(ray, DIRECTION + 8);
  const x = load<f32>(ray, NEXT_X),
    z = load<f32>(ray, NEXT_Z),
    travelled = load<f64>(ray, TRAVELLED);
  const toSideX: f32 = dx == 0 ? f32.MAX_VALUE : ((dx > 0 ? maxX : minX) - x) / dx;
  const toSideZ: f32 = dz == 0 ? f32.MAX_VALUE : ((dz > 0 ? maxZ : minZ) - z) / dz;
  const stretch = max<f32>(0, min<f32>(toSideX, toSideZ));
  // Each stretch overlaps the next a little, so that nothing on the seam is missed.
  const overlap = LIFT * (maxX - minX + maxZ - minZ);
  const limit = <f32>min<f64>(<f64>stretch + overlap, load<f32>(ray, REACH) - travelled);
  setRay(ray, x, <f32>(load<f32>(ray, HEIGHT) + travelled * dy), z, dx, dy, dz, limit, skipped);
  store<f32>(ray, toSideX <= toSideZ ? (dx > 0 ? minX : maxX) : x + stretch * dx, NEXT_X);
  store<f32>(ray, toSideZ <= toSideX ? (dz > 0 ? minZ : maxZ) : z + stretch * dz, NEXT_Z);
  store<f32>(ray, stretch, STRETCH);
  store<i32>(ray, load<i32>(ray, TILES) + 1, TILES);
}
