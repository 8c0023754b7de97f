// Photons from the sources. Energy is counted in whole quanta, so sums do not depend on their order,
// and what is absorbed and what escapes add up to exactly what came in.
//   tally, for each surface and waveband:  incident | absorbed   (64 bits each)
//   total, for each replicate and waveband: incoming | absorbed | ground | escaped

import { beamTree, forgetBeam } from './beam';
import { aimFrom, offsetOn, profileAlong } from './fixture';
import {
  directionX,
  directionY,
  directionZ,
  evenBits,
  GOLDEN,
  hash,
  quasiRandom,
  random,
  ROOT_2,
  ROOT_3,
  ROOT_7,
  ROOT_11,
} from './sampling';
import { setDiffuseDirection, setDirection, setSkyDirection, startStream } from './sampling';
import { advance, bandCount, cosineToNormal, GROUND } from './scene';
import { groundY, isPeriodic, maxX, maxY, maxZ, minX, minY, minZ } from '../rays/extent';
import { clearnessOf, hasClear, materialAt, opticsOf, reflectanceOf, transmittanceOf } from './scene';
import {
  normalX,
  normalY,
  normalZ,
  pointLift,
  pointTriangle,
  pointX,
  pointY,
  pointZ,
  setPoint,
  SKY,
} from './scene';
import { root } from '../rays/extent';
import {
  aimAtPatch,
  chance,
  fixtureOf,
  GROUND_PATCH,
  isSun,
  LAMP,
  numberOf,
  pickEmitter,
  remainder,
  strengthOf,
  typeOf,
} from './sources';
import { slot, workspace } from '../rays/scratch';

const REPLICATES: u32 = 16;

const INCOMING: usize = 0;
const ABSORBED: usize = 8;
const ON_GROUND: usize = 16;
const ESCAPED: usize = 24;

// The workspace has 32 bytes for each waveband, then as many for each waiting branch, then this thread's totals.
const ENERGY: usize = 0;
/** Below this energy a photon is absorbed whole or not at all. Above it, it leaves its expected share. */
const FLOOR: usize = 8;
/** SPENT, FOLLOWED, or the number of the waiting branch that carries the waveband. */
const BRANCH: usize = 16;
const SPENT: i32 = -1;
const FOLLOWED: i32 = 0;

const REFLECTS: i32 = 1;
const PASSES: i32 = 2;

let tallies: usize = 0;
let totals: usize = 0;
let skyTable: usize = 0;
let skyCount: u32 = 0;
/** A photon that has met so many surfaces counts as escaped. */
let mostBounces: i32 = 0;
/** This thread's totals for the current photon's replicate. */
let ownTotals: usize = 0;
/** The share of its emitter's photons that start on the same face of the box as the current one. */
let faceShare: f32 = 0;

/** `sky` lists directions drawn from the sun and sky in proportion to the light that they give the ground. */
export function setTallies(
  surfaceTable: usize,
  totalTable: usize,
  sky: usize,
  directions: u32,
  bounces: i32,
): void {
  mostBounces = bounces;
  tallies = surfaceTable;
  totals = totalTable;
  skyTable = sky;
  skyCount = directions;
}

function count(band: i32, field: usize, quanta: i64): void {
  const address = ownTotals + 32 * <usize>band + field;
  store<i64>(address, load<i64>(address) + quanta);
}

/** Photon i belongs to replicate i mod 16. Neighbours in that order start close together, which spares the cache. */
export function emitPhotons(from: u32, to: u32, perReplicate: u32, seed: u32, quantaPerUnit: f64): void {
  const bytesPerReplicate = <u32>(32 * bandCount);
  const sums = workspace + <usize>(2 * bytesPerReplicate);
  memory.fill(sums, 0, REPLICATES * bytesPerReplicate);
  forgetBeam();
  for (let photon = from; photon < to; photon++) {
    const index = photon / REPLICATES;
    const key = hash(seed + hash(photon % REPLICATES));
    ownTotals = sums + <usize>((photon % REPLICATES) * bytesPerReplicate);
    startStream(key, index);
    const emitter = pickEmitter(quasiRandom(index, GOLDEN, key));
    const area = launch(emitter, (<f64>index + random()) / perReplicate, quasiRandom(index, ROOT_2, key));
    if (area == 0) continue;
    for (let band = 0; band < bandCount; band++) {
      const energy = <i64>(quantaPerUnit * area * strengthOf(emitter, band) + 0.5);
      store<i64>(slot(band, ENERGY), energy);
      store<i64>(slot(band, FLOOR), energy >> 2);
      store<i32>(slot(band, BRANCH), energy > 0 ? FOLLOWED : SPENT);
      count(band, INCOMING, energy);
    }
    // Only one emitter can send most photons, so a beam's direction never changes.
    const hasBeam = chance > 0.5 && !isPeriodic && isSun(emitter);
    followPhoton(
      index,
      key,
      hasBeam ? beamTree(<f32>(REPLICATES * perReplicate) * chance * faceShare) : root,
    );
  }
  for (let at: usize = 0; at < <usize>(REPLICATES * bytesPerReplicate); at += 8)
    atomic.add<i64>(totals + at, load<i64>(sums + at));
}

/** Sets the photon's start and direction, and gives the area or solid angle that it stands for. */
function launch(emitter: usize, place: f64, second: f32): f32 {
  if (typeOf(emitter) == LAMP) return leaveLamp(emitter, place, second);
  aimAtPatch(emitter, remainder, second);
  setDirection(-directionX, -directionY, -directionZ);
  const area = enterBox(place);
  return typeOf(emitter) == GROUND_PATCH && !comesFromOpenGround() ? 0 : area;
}

function leaveLamp(emitter: usize, place: f64, second: f32): f32 {
  const x = numberOf(emitter, 0),
    y = numberOf(emitter, 1),
    z = numberOf(emitter, 2);
  const fixture = fixtureOf(emitter);
  if (fixture == 0) {
    setPoint(x, y, z, 0, 1, 0, -1, 0);
    setSkyDirection(<f32>(2 * place - 1), second);
    return <f32>(4 * Math.PI);
  }
  const u = random(),
    v = random();
  setPoint(
    x + offsetOn(fixture, 0, u, v),
    y + offsetOn(fixture, 1, u, v),
    z + offsetOn(fixture, 2, u, v),
    0,
    1,
    0,
    -1,
    0,
  );
  return aimFrom(fixture, <f32>place, second) * profileAlong(fixture, 1);
}

/** Picks a point on the faces of the scene's box that face the beam, and gives their area across it. */
function enterBox(place: f64): f32 {
  const sizeX = maxX - minX,
    sizeY = maxY - minY,
    sizeZ = maxZ - minZ;
  const level = <f64>sizeX * sizeZ * abs<f32>(directionY);
  const facingX = isPeriodic ? 0 : <f64>sizeY * sizeZ * abs<f32>(directionX);
  const facingZ = isPeriodic ? 0 : <f64>sizeY * sizeX * abs<f32>(directionZ);
  const area = level + facingX + facingZ;
  const spot = place * area;
  const onLevel = spot < level;
  const onX = !onLevel && spot < level + facingX;
  const share = onLevel ? spot / level : onX ? (spot - level) / facingX : (spot - level - facingX) / facingZ;
  faceShare = <f32>((onLevel ? level : onX ? facingX : facingZ) / area);
  const bits = <u32>min<f64>(share * 4294967296.0, 4294967295.0);
  const u = evenBits(bits),
    v = evenBits(bits >>> 1);
  setPoint(
    onX ? (directionX > 0 ? minX : maxX) : minX + u * sizeX,
    onLevel ? (directionY > 0 ? minY : maxY) : minY + (onX ? u : v) * sizeY,
    onLevel || onX ? minZ + v * sizeZ : directionZ > 0 ? minZ : maxZ,
    0,
    1,
    0,
    -1,
    0,
  );
  return <f32>area;
}

/** Light that crossed the box on its way to the ground is followed as part of its own photon. */
function comesFromOpenGround(): bool {
  const back = (pointY - groundY) / max<f32>(directionY, 1e-10);
  const x = pointX - back * directionX,
    z = pointZ - back * directionZ;
  const sky = skyTable + 12 * <usize>(random() * <f32>skyCount);
  const dx = load<f32>(sky) + 1e-20,
    dy = load<f32>(sky, 4),
    dz = load<f32>(sky, 8) + 1e-20;
  const x0 = (minX - x) / dx,
    x1 = (maxX - x) / dx,
    z0 = (minZ - z) / dz,
    z1 = (maxZ - z) / dz;
  const enter = max<f32>(max<f32>(min<f32>(x0, x1), min<f32>(z0, z1)), (minY - groundY) / dy);
  return enter > min<f32>(min<f32>(max<f32>(x0, x1), max<f32>(z0, z1)), (maxY - groundY) / dy);
}

/** All wavebands share one path. Where some are reflected and others pass through, the latter wait their turn. */
function followPhoton(index: u32, key: u32, firstTree: usize): void {
  let waiting = 0;
  for (let bounce = 0; ; bounce++) {
    const isFirst = bounce == 0;
    const surface = bounce < mostBounces ? advance(isFirst ? firstTree : root) : SKY;
    const front = copysign<f32>(1, -cosineToNormal());
    if (hasClear && surface != SKY && letThrough(opticsOf(surface, front), waiting + 1)) saveRay(++waiting);
    const ways =
      surface == SKY
        ? escape()
        : meet(surface, front, waiting + 1, isFirst ? quasiRandom(index, ROOT_3, key) : random());
    if (ways & PASSES) savePoint(++waiting, -front);
    let side = front;
    if (!(ways & REFLECTS)) {
      if (waiting == 0) return;
      takeUpBranch(waiting);
      restorePoint(waiting--);
      if (pointLift < 0) {
        goStraightOn();
        continue;
      }
      side = 1;
    }
    const first = isFirst ? quasiRandom(index, ROOT_7, key) : random();
    setDiffuseDirection(
      side * normalX,
      side * normalY,
      side * normalZ,
      first,
      isFirst ? quasiRandom(index, ROOT_11, key) : random(),
    );
  }
}

function escape(): i32 {
  for (let band = 0; band < bandCount; band++) {
    if (load<i32>(slot(band, BRANCH)) != FOLLOWED) continue;
    count(band, ESCAPED, load<i64>(slot(band, ENERGY)));
    store<i32>(slot(band, BRANCH), SPENT);
  }
  return 0;
}

/** Moves to `branch` the wavebands that chance lets straight through, and tells whether there are any. */
function letThrough(optics: usize, branch: i32): bool {
  const fate = random();
  let isAny = false;
  for (let band = 0; band < bandCount; band++) {
    if (load<i32>(slot(band, BRANCH)) != FOLLOWED || fate >= clearnessOf(optics, band)) continue;
    store<i32>(slot(band, BRANCH), branch);
    isAny = true;
  }
  return isAny;
}

/** Books the hit for each waveband on the path. Those that pass through move to the branch `behind`. */
function meet(surface: i32, front: f32, behind: i32, fate: f32): i32 {
  const optics = opticsOf(surface, front);
  let ways = 0;
  for (let band = 0; band < bandCount; band++) {
    if (load<i32>(slot(band, BRANCH)) != FOLLOWED) continue;
    const energy = load<i64>(slot(band, ENERGY));
    const stopped: f32 = 1 - clearnessOf(optics, band);
    const reflectance = reflectanceOf(optics, band) / stopped;
    const albedo =
      surface == GROUND && front < 0 ? <f32>0 : reflectance + transmittanceOf(optics, band) / stopped;
    const expected = <i64>(<f64>energy * min<f32>(albedo, 1) + 0.5);
    const isFaint = expected <= load<i64>(slot(band, FLOOR));
    const left = !isFaint ? expected : fate < albedo ? energy : 0;
    const reflects = (isFaint ? fate : fate * albedo) < reflectance;

    // A terrain is made of the ground's material.
    count(band, materialAt(surface) == 0 ? ON_GROUND : ABSORBED, energy - left);
    if (surface != GROUND) {
      const tally = tallies + 16 * <usize>(surface * bandCount + band);
      atomic.add<i64>(tally, energy);
      if (left < energy) atomic.add<i64>(tally, energy - left, 8);
    }
    store<i64>(slot(band, ENERGY), left);
    store<i32>(slot(band, BRANCH), left == 0 ? SPENT : reflects ? FOLLOWED : behind);
    if (left > 0) ways |= reflects ? REFLECTS : PASSES;
  }
  return ways;
}

function takeUpBranch(branch: i32): void {
  for (let band = 0; band < bandCount; band++) {
    if (load<i32>(slot(band, BRANCH)) == branch) store<i32>(slot(band, BRANCH), FOLLOWED);
  }
}

/** The saved normal points to the side on which the branch goes on. */
function savePoint(branch: i32, side: f32): void {
  const at = slot(bandCount + branch - 1, 0);
  v128.store(at, f32x4(pointX, pointY, pointZ, pointLift));
  v128.store(at, f32x4(side * normalX, side * normalY, side * normalZ, 0), 16);
  store<i32>(at, pointTriangle, 28);
}

/** A ray that goes straight on is saved with its direction for a normal, and a negative lift to say so. */
function saveRay(branch: i32): void {
  const at = slot(bandCount + branch - 1, 0);
  v128.store(at, f32x4(pointX, pointY, pointZ, -pointLift));
  v128.store(at, f32x4(directionX, directionY, directionZ, 0), 16);
  store<i32>(at, pointTriangle, 28);
}

function goStraightOn(): void {
  setDirection(normalX, normalY, normalZ);
  setPoint(pointX, pointY, pointZ, normalX, normalY, normalZ, pointTriangle, -pointLift);
}

function restorePoint(branch: i32): void {
  const at = slot(bandCount + branch - 1, 0);
  setPoint(
    load<f32>(at),
    load<f32>(at, 4),
    load<f32>(at, 8),
    load<f32>(at, 16),
    load<f32>(at, 20),
    load<f32>(at, 24),
    load<i32>(at, 28),
    load<f32>(at, 12),
  );
}
