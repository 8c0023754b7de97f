// Which spheres a ray of chiba or takenaka looks at: those listed in the voxels that it walks through.
// Their walk times its steps as if the grid's corner were the origin, so it strays from the ray and misses
// shade. Models are tuned to that light, so this walk strays in the same way. With one voxel it misses nothing.
//
// All fields have 64 bits. clusters.ts writes the grid and the spheres.
//   grid:             corner x y z | voxel size x y z | margin
//   sphere, 80 bytes: centre x y z, radius | for each axis, the first and the last voxel that may list it
// Along a ray, voxels are counted the way that it goes. A sphere that `face` has turned to the ray has, for each
// axis, the voxel before its first, and its last.

export const SPHERE_BYTES: usize = 80;
export const RADIUS: usize = 24;
const SPANS: usize = 32;
const VOXEL_SIZE: usize = 24;
const MARGIN: usize = 48;

export let spheres: usize = 0;
export let sphereCount: i32 = 0;
export let grid: usize = 0;
let seesAll: bool = false;

/** For each axis: the ray's way, its first voxel, the time of its first step, and that between steps. */
let wayX: f64, wayY: f64, wayZ: f64;
let voxelX: f64, voxelY: f64, voxelZ: f64;
let firstX: f64, firstY: f64, firstZ: f64;
let intervalX: f64, intervalY: f64, intervalZ: f64;
let speedX: f64, speedY: f64, speedZ: f64;

export function setSpheres(address: usize, count: i32, gridAddress: usize, hasOneVoxel: bool): void {
  spheres = address;
  sphereCount = count;
  grid = gridAddress;
  seesAll = hasOneVoxel;
}

export function setDirection(x: f64, y: f64, z: f64): void {
  speedX = x != 0 ? x : 1e-30;
  speedY = y != 0 ? y : 1e-30;
  speedZ = z != 0 ? z : 1e-30;
  wayX = copysign<f64>(1, speedX);
  wayY = copysign<f64>(1, speedY);
  wayZ = copysign<f64>(1, speedZ);
  intervalX = load<f64>(grid, VOXEL_SIZE) / abs(speedX);
  intervalY = load<f64>(grid + 8, VOXEL_SIZE) / abs(speedY);
  intervalZ = load<f64>(grid + 16, VOXEL_SIZE) / abs(speedZ);
}

/** Copies a sphere, turned to the direction. */
export function face(sphere: usize, into: usize): void {
  v128.store(into, v128.load(sphere));
  v128.store(into, v128.load(sphere, 16), 16);
  faceAlong(sphere + SPANS, into + SPANS, wayX);
  faceAlong(sphere + SPANS + 16, into + SPANS + 16, wayY);
  faceAlong(sphere + SPANS + 32, into + SPANS + 32, wayZ);
}

function faceAlong(span: usize, into: usize, way: f64): void {
  store<f64>(into, way * load<f64>(way > 0 ? span : span + 8) - 1);
  store<f64>(into, way * load<f64>(way > 0 ? span + 8 : span), 8);
}

/** Starts the ray at a sphere's centre. */
export function startAt(sphere: usize): void {
  voxelX = wayX * voxelOf(sphere, 0);
  voxelY = wayY * voxelOf(sphere, 8);
  voxelZ = wayZ * voxelOf(sphere, 16);
  firstX = firstTime(sphere, 0, wayX * voxelX, speedX);
  firstY = firstTime(sphere, 8, wayY * voxelY, speedY);
  firstZ = firstTime(sphere, 16, wayZ * voxelZ, speedZ);
}

function voxelOf(sphere: usize, axis: usize): f64 {
  return floor((load<f64>(sphere + axis) - load<f64>(grid + axis)) / load<f64>(grid + axis, VOXEL_SIZE));
}

function firstTime(sphere: usize, axis: usize, voxel: f64, speed: f64): f64 {
  return ((voxel + <f64>(speed > 0)) * load<f64>(grid + axis, VOXEL_SIZE) - load<f64>(sphere + axis)) / speed;
}

/** When the walk takes these steps along an axis. Those that are overdue come together. */
function timesOf(steps: v128, first: v128, interval: v128): v128 {
  return f64x2.pmax(f64x2.neg(first), f64x2.add(first, f64x2.mul(steps, interval)));
}

/** When it enters a span and when it leaves it: at 0 if it starts there, and before 0 if the span is behind it. */
function stayIn(span: usize, voxel: v128, first: v128, interval: v128): v128 {
  const steps = f64x2.sub(v128.load(span), voxel);
  return v128.bitselect(f64x2(0, -1), timesOf(steps, first, interval), f64x2.lt(steps, f64x2(0, 0)));
}

/**
 * Of a list of addresses of spheres that face the ray, keeps those that the walk looks at, and gives the list's
 * new end. `times` has room for 8 bytes for each.
 */
export function keepSeen(list: usize, end: usize, times: usize): usize {
  if (seesAll) return end;
  const reached = keepReached(list, end, times);
  let kept = list;
  for (let at = list; at < reached; at += 4, times += 8) {
    const sphere = load<usize>(at);
    store<usize>(kept, sphere);
    if (meetsListing(sphere, load<f64>(times))) kept += 4;
  }
  return kept;
}

/** Keeps the spheres in all of whose spans the walk is at once, and notes from when. A branch would be mispredicted. */
function keepReached(list: usize, end: usize, times: usize): usize {
  const vx = f64x2.splat(voxelX),
    fx = f64x2.splat(firstX),
    ix = f64x2.splat(intervalX);
  const vy = f64x2.splat(voxelY),
    fy = f64x2.splat(firstY),
    iy = f64x2.splat(intervalY);
  const vz = f64x2.splat(voxelZ),
    fz = f64x2.splat(firstZ),
    iz = f64x2.splat(intervalZ);
  let count: usize = 0;
  for (let at = list; at < end; at += 4) {
    const sphere = load<usize>(at);
    const x = stayIn(sphere + SPANS, vx, fx, ix);
    const y = stayIn(sphere + SPANS + 16, vy, fy, iy);
    const z = stayIn(sphere + SPANS + 32, vz, fz, iz);
    const enter = f64x2.extract_lane(f64x2.pmax(f64x2.pmax(x, y), z), 0);
    const leave = f64x2.extract_lane(f64x2.pmin(f64x2.pmin(x, y), z), 1);
    store<usize>(list + 4 * count, sphere);
    store<f64>(times + 8 * count, enter);
    count += <usize>(enter <= leave);
  }
  return list + 4 * count;
}

/** Walks through a sphere's spans, from the time `enter`, in search of a voxel that lists it. */
function meetsListing(sphere: usize, enter: f64): bool {
  let x = stepsBy(enter, sphere + SPANS, voxelX, firstX, intervalX);
  let y = stepsBy(enter, sphere + SPANS + 16, voxelY, firstY, intervalY);
  let z = stepsBy(enter, sphere + SPANS + 32, voxelZ, firstZ, intervalZ);
  const reach = load<f64>(sphere, RADIUS) + load<f64>(grid, MARGIN);
  while (true) {
    const squared =
      squaredGap(sphere, 0, wayX * (voxelX + x)) +
      squaredGap(sphere, 8, wayY * (voxelY + y)) +
      squaredGap(sphere, 16, wayZ * (voxelZ + z));
    if (squared <= reach * reach) return true;
    const atX = timeOf(x, firstX, intervalX);
    const atY = timeOf(y, firstY, intervalY);
    const atZ = timeOf(z, firstZ, intervalZ);
    if (atX < atY && atX < atZ) {
      if (!(voxelX + ++x <= load<f64>(sphere, SPANS + 8))) return false;
    } else if (atY < atZ) {
      if (!(voxelY + ++y <= load<f64>(sphere, SPANS + 24))) return false;
    } else if (!(voxelZ + ++z <= load<f64>(sphere, SPANS + 40))) return false;
  }
}

function timeOf(step: f64, first: f64, interval: f64): f64 {
  return f64x2.extract_lane(timesOf(f64x2.splat(step), f64x2.splat(first), f64x2.splat(interval)), 0);
}

/** How many steps the walk has taken along an axis when it enters all spans. */
function stepsBy(enter: f64, span: usize, voxel: f64, first: f64, interval: f64): f64 {
  const hasStarted = f64x2.lt(f64x2.splat(abs(first)), f64x2.splat(enter));
  const due = v128.and(f64x2.splat(ceil((enter - first) / interval - 1e-9)), hasStarted);
  return f64x2.extract_lane(f64x2.pmax(due, f64x2.splat(load<f64>(span) + 1 - voxel)), 0);
}

function squaredGap(sphere: usize, axis: usize, voxel: f64): f64 {
  const gap =
    load<f64>(grid + axis) + (voxel + 0.5) * load<f64>(grid + axis, VOXEL_SIZE) - load<f64>(sphere + axis);
  return gap * gap;
}
