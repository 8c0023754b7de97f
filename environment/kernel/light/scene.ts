// The triangles, the endless ground and the repeating tile, as one thing that a ray can meet.
//   materialOf: a uint16 for each surface
//   optics:     for each material, its front and its back; for each of those and each waveband, three shares of
//               the light that falls on it: reflected, transmitted diffusely, and let straight through.
// Material 0 is the ground's.

import { directionX, directionY, directionZ } from './sampling';
import { groundY, isPeriodic, maxY, minY, root } from '../rays/extent';
import { SURFACES, TRIANGLES, VERTEX } from '../rays/layout';
import { HIT_LANE, HIT_U, HIT_V, LIFT, NEAREST, setRay } from '../rays/ray';
import { loneRay } from '../rays/scratch';
import { crossSeam, enterTiles, travelledBy } from '../rays/tiles';
import { traverse } from '../rays/traverse';

export const SKY: i32 = -2;
export const GROUND: i32 = -1;

export let bandCount: i32 = 1;
/** Whether any material lets light straight through, and whether any has different sides. */
export let hasClear: bool = false;
export let hasSides: bool = false;
let materialOf: usize = 0;
let optics: usize = 0;

/** The point that was reached last, its triangle (or -1) and the normal there. */
export let pointX: f32 = 0,
  pointY: f32 = 0,
  pointZ: f32 = 0;
export let normalX: f32 = 0,
  normalY: f32 = 1,
  normalZ: f32 = 0;
export let pointTriangle: i32 = -1;
export let pointLift: f32 = 0;
/** How far the last ray went to the nearest triangle. */
export let rayLength: f32 = 0;

export function setOptics(materials: usize, table: usize, bands: i32, clear: bool, sides: bool): void {
  hasClear = clear;
  hasSides = sides;
  materialOf = materials;
  optics = table;
  bandCount = bands;
}

export function materialAt(surface: i32): i32 {
  return surface == GROUND ? 0 : <i32>load<u16>(materialOf + 2 * <usize>surface);
}

/** The address of one side's optics: the front's if `side` is positive. */
export function opticsOf(surface: i32, side: f32): usize {
  return optics + <usize>(12 * bandCount * (2 * materialAt(surface) + <i32>(side < 0)));
}

export function reflectanceOf(side: usize, band: i32): f32 {
  return load<f32>(side + 12 * <usize>band);
}

export function transmittanceOf(side: usize, band: i32): f32 {
  return load<f32>(side + 12 * <usize>band, 4);
}

export function clearnessOf(side: usize, band: i32): f32 {
  return load<f32>(side + 12 * <usize>band, 8);
}

export function setPoint(x: f32, y: f32, z: f32, nx: f32, ny: f32, nz: f32, triangle: i32, lift: f32): void {
  pointX = x;
  pointY = y;
  pointZ = z;
  normalX = nx;
  normalY = ny;
  normalZ = nz;
  pointTriangle = triangle;
  pointLift = lift;
}

/** A point that lies on no triangle. */
export function setFreePoint(x: f32, y: f32, z: f32, nx: f32, ny: f32, nz: f32): void {
  setPoint(x, y, z, nx, ny, nz, -1, LIFT * (abs<f32>(x) + abs<f32>(y) + abs<f32>(z) + maxY - minY));
}

export function setPointOnTriangle(lane: usize, u: f32, v: f32): void {
  const ax = load<f32>(lane),
    ay = load<f32>(lane, 16),
    az = load<f32>(lane, 32);
  const b = lane + VERTEX,
    c = b + VERTEX;
  const bx = load<f32>(b) - ax,
    by = load<f32>(b, 16) - ay,
    bz = load<f32>(b, 32) - az;
  const cx = load<f32>(c) - ax,
    cy = load<f32>(c, 16) - ay,
    cz = load<f32>(c, 32) - az;
  const nx = <f64>by * cz - <f64>bz * cy,
    ny = <f64>bz * cx - <f64>bx * cz,
    nz = <f64>bx * cy - <f64>by * cx;
  const scale = 1 / max<f64>(sqrt<f64>(nx * nx + ny * ny + nz * nz), 1e-300);
  const size =
    abs<f32>(ax) +
    abs<f32>(ay) +
    abs<f32>(az) +
    abs<f32>(bx) +
    abs<f32>(by) +
    abs<f32>(bz) +
    abs<f32>(cx) +
    abs<f32>(cy) +
    abs<f32>(cz);
  setPoint(
    ax + u * bx + v * cx,
    ay + u * by + v * cy,
    az + u * bz + v * cz,
    <f32>(nx * scale),
    <f32>(ny * scale),
    <f32>(nz * scale),
    load<i32>(lane, TRIANGLES),
    LIFT * size,
  );
}

export function cosineToNormal(): f32 {
  return directionX * normalX + directionY * normalY + directionZ * normalZ;
}

/** Follows the last direction from the last point, which then moves to what was met: a surface, GROUND or SKY. */
export function advance(tree: usize = root): i32 {
  return follow(tree, f32.MAX_VALUE, false);
}

export function advanceWithin(reach: f32): i32 {
  return follow(root, reach, false);
}

/** By anything, even glass. */
export function isBlocked(reach: f32): bool {
  return follow(root, reach, true) != SKY;
}

/** How far the last ray that was launched has to go to the ground. */
let toGround: f32 = 0;

/** Sets a ray from the last point along the last direction. False if it meets the ground within its reach. */
export function launch(ray: usize, reach: f32): bool {
  const lift = copysign<f32>(pointLift, cosineToNormal());
  const x = pointX + lift * normalX,
    y = pointY + lift * normalY,
    z = pointZ + lift * normalZ;
  toGround =
    y < groundY && pointY < groundY
      ? 0
      : directionY < 0
        ? max<f32>(0, (groundY - y) / directionY)
        : f32.MAX_VALUE;
  const limit = min<f32>(reach, toGround);
  if (isPeriodic) enterTiles(ray, x, y, z, directionX, directionY, directionZ, limit, pointTriangle);
  else setRay(ray, x, y, z, directionX, directionY, directionZ, limit, pointTriangle);
  return toGround >= reach;
}

function follow(tree: usize, reach: f32, anyHit: bool): i32 {
  const meetsGround = !launch(loneRay, reach);
  if (meetsGround && anyHit) return GROUND;
  do {
    if (!traverse(loneRay, isPeriodic ? root : tree, anyHit)) continue;
    if (anyHit) return 0;
    const lane = <usize>load<u32>(loneRay, HIT_LANE);
    rayLength = load<f32>(loneRay, NEAREST) + (isPeriodic ? travelledBy(loneRay) : 0);
    setPointOnTriangle(lane, load<f32>(loneRay, HIT_U), load<f32>(loneRay, HIT_V));
    return load<i32>(lane, SURFACES) & i32.MAX_VALUE;
  } while (isPeriodic && crossSeam(loneRay));
  if (!meetsGround) return SKY;
  const lift = copysign<f32>(pointLift, cosineToNormal());
  const x = pointX + lift * normalX + toGround * directionX,
    z = pointZ + lift * normalZ + toGround * directionZ;
  setPoint(x, groundY, z, 0, 1, 0, -1, 0);
  return GROUND;
}
