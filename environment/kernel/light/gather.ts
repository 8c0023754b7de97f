// Light at sensors, sampled from the sensor toward the sources.
//   sensor, 32 bytes: type | key | position and normal, or first triangle and number of triangles
//   reading:          the direction of the light, x y z | irradiance in each waveband
//   laneOf, areaUpTo: for each triangle, its place in the tree, and its surface's area up to and with it

import {
  directionX,
  directionY,
  directionZ,
  GOLDEN,
  quasiRandom,
  random,
  ROOT_11,
  ROOT_13,
  ROOT_2,
  ROOT_3,
  ROOT_7,
} from './sampling';
import { setDiffuseDirection, setDirection, setSkyDirection, startStream } from './sampling';
import {
  advance,
  bandCount,
  cosineToNormal,
  GROUND,
  isBlocked,
  isPeriodic,
  maxX,
  maxZ,
  minX,
  minZ,
  opticsOf,
} from './scene';
import {
  normalX,
  normalY,
  normalZ,
  pointX,
  pointY,
  pointZ,
  setFreePoint,
  setPointOnTriangle,
  SKY,
} from './scene';
import {
  aimAtPatch,
  firstAbove,
  hasEmitters,
  LAMP,
  numberOf,
  pickEmitter,
  remainder,
  strengthOf,
  typeOf,
} from './sources';
import { slot, workspace } from '../rays/traverse';

const FLAT: u32 = 0;
const SPHERE: u32 = 1;
const SURFACE: u32 = 2;
/** The outside of a stem or a sphere. */
const WALL: u32 = 3;

const MAX_BOUNCES: i32 = 10000;
const PI: f32 = <f32>Math.PI;

let sensors: usize = 0;
let readings: usize = 0;
let laneOf: usize = 0;
let areaUpTo: usize = 0;
let openLight: usize = 0;

/** How far off the source that was aimed at last is. */
let sourceDistance: f32 = 0;
/** The direction of the light that has reached the current sensor, weighted by its strength. */
let towardX: f64 = 0,
  towardY: f64 = 0,
  towardZ: f64 = 0;

/** `open` has, for each waveband, what the sun and sky give to open, level ground. */
export function setSensors(table: usize, results: usize, lanes: usize, areas: usize, open: usize): void {
  sensors = table;
  readings = results;
  laneOf = lanes;
  areaUpTo = areas;
  openLight = open;
}

// The workspace has four sums for each waveband.
const FROM_SKY: usize = 0;
const IN_THE_OPEN: usize = 8;
const OTHER: usize = 16;
const THROUGHPUT: usize = 24;

function addTo(band: i32, field: usize, value: f64): void {
  store<f64>(slot(band, field), load<f64>(slot(band, field)) + value);
}

/** Each of a sensor's samples looks for scattered light too, with the chance `scatterChance`. */
export function gatherLight(from: u32, to: u32, samples: u32, scatterChance: f32): void {
  for (let i: usize = from; i < <usize>to; i++) {
    const sensor = sensors + 32 * i;
    const key = load<u32>(sensor, 4);
    memory.fill(workspace, 0, 32 * bandCount);
    towardX = towardY = towardZ = 0;
    for (let sample: u32 = 0; sample < samples && hasEmitters(); sample++) {
      startStream(key, sample);
      if (!placeOn(sensor, sample, key)) break;
      addDirect(load<u32>(sensor), (<f32>sample + random()) / <f32>samples, quasiRandom(sample, GOLDEN, key));
      if (quasiRandom(sample, ROOT_11, key) < scatterChance)
        addScattered(load<u32>(sensor), 1 / scatterChance, sample, key);
    }
    writeReading(readings + i * <usize>(12 + 4 * bandCount), samples);
  }
}

function placeOn(sensor: usize, sample: u32, key: u32): bool {
  if (load<u32>(sensor) < SURFACE) {
    setFreePoint(
      load<f32>(sensor, 8),
      load<f32>(sensor, 12),
      load<f32>(sensor, 16),
      load<f32>(sensor, 20),
      load<f32>(sensor, 24),
      load<f32>(sensor, 28),
    );
    return true;
  }
  const first = <usize>load<u32>(sensor, 8),
    count = load<u32>(sensor, 12);
  const areas = areaUpTo + 4 * first;
  const area: f32 = count == 0 ? 0 : load<f32>(areas + 4 * <usize>(count - 1));
  if (area == 0) return false;
  const triangle = first + <usize>firstAbove(areas, count, area * quasiRandom(sample, ROOT_2, key));
  const depth = sqrt<f32>(quasiRandom(sample, ROOT_3, key)),
    across = quasiRandom(sample, ROOT_7, key);
  setPointOnTriangle(load<u32>(laneOf + 4 * triangle), depth * across, depth * (1 - across));
  return true;
}

/** How much of a beam in the last direction the sensor takes. A surface counts both of its sides. */
function responseOf(type: u32): f32 {
  return type == SPHERE
    ? 1
    : type == FLAT || type == WALL
      ? max<f32>(0, cosineToNormal())
      : abs<f32>(cosineToNormal());
}

function addDirect(type: u32, first: f32, second: f32): void {
  const emitter = pickEmitter(first);
  const isLamp = typeOf(emitter) == LAMP;
  const falloff = aimAt(emitter, second);
  const seen: f32 = (type == WALL && responseOf(type) == 0) || isBlocked(sourceDistance) ? 0 : falloff;
  for (let band = 0; band < bandCount; band++) {
    addTo(band, isLamp ? OTHER : FROM_SKY, seen * responseOf(type) * strengthOf(emitter, band));
    if (!isLamp) addTo(band, IN_THE_OPEN, directionY * strengthOf(emitter, band));
  }
  const strength = seen * strengthOf(emitter, 0);
  towardX += strength * directionX;
  towardY += strength * directionY;
  towardZ += strength * directionZ;
}

/** Sets the direction from the last point toward the emitter, and gives the factor on its strength. */
function aimAt(emitter: usize, second: f32): f32 {
  sourceDistance = f32.MAX_VALUE;
  if (typeOf(emitter) != LAMP) {
    aimAtPatch(emitter, remainder, second);
    return 1;
  }
  let x = numberOf(emitter, 0) - pointX;
  const y = numberOf(emitter, 1) - pointY;
  let z = numberOf(emitter, 2) - pointZ;
  let copies: f32 = 1;
  if (isPeriodic) {
    x = pickCopy(x, maxX - minX, abs<f32>(y), remainder);
    copies /= chanceOfCopy(x, maxX - minX, abs<f32>(y));
    z = pickCopy(z, maxZ - minZ, abs<f32>(y), second);
    copies /= chanceOfCopy(z, maxZ - minZ, abs<f32>(y));
  }
  sourceDistance = max<f32>(sqrt<f32>(x * x + y * y + z * z), 1e-10);
  setDirection(x / sourceDistance, y / sourceDistance, z / sourceDistance);
  return copies / (sourceDistance * sourceDistance);
}

/** A lamp repeats with the tile. One copy stands for all, drawn from a Cauchy distribution around the point. */
function pickCopy(offset: f32, period: f32, height: f32, sample: f32): f32 {
  const spot = (height + period / 2) * Mathf.tan(PI * (min<f32>(max<f32>(sample, 1e-4), 0.9999) - 0.5));
  return offset + period * nearest<f32>((spot - offset) / period);
}

function chanceOfCopy(offset: f32, period: f32, height: f32): f32 {
  const spread = <f64>height + period / 2;
  return <f32>(
    ((Math.atan((offset + period / 2) / spread) - Math.atan((offset - period / 2) / spread)) / Math.PI)
  );
}

/** Walks away from the sensor, and at every bounce adds what a source sends along the path. */
function addScattered(type: u32, weight: f32, sample: u32, key: u32): void {
  const first = quasiRandom(sample, ROOT_13, key);
  if (type == SPHERE) setSkyDirection(2 * first - 1, random());
  else leave(type == SURFACE && random() < 0.5 ? -1 : 1, first);
  const sides: f32 = type == SPHERE ? 4 : type == SURFACE ? 2 : 1;
  for (let band = 0; band < bandCount; band++) store<f64>(slot(band, THROUGHPUT), weight * sides);

  for (let bounce = 0; bounce < MAX_BOUNCES; bounce++) {
    const surface = advance();
    if (surface == SKY) return;
    const optics = opticsOf(surface);
    const front = copysign<f32>(1, -cosineToNormal());
    let reflected: f64 = 0,
      transmitted: f64 = 0,
      carried: f64 = 0;
    for (let band = 0; band < bandCount; band++) {
      const throughput = load<f64>(slot(band, THROUGHPUT));
      reflected += throughput * load<f32>(optics + 8 * <usize>band);
      transmitted += throughput * load<f32>(optics + 8 * <usize>band, 4);
      carried += throughput;
    }
    if (reflected + transmitted == 0 || (surface == GROUND && front < 0)) return;
    addSourceAtBounce(optics, front);

    // Russian roulette: go on with the chance that the surface scatters.
    const choice = random() * carried;
    if (choice >= reflected + transmitted) return;
    const passes = choice >= reflected;
    for (let band = 0; band < bandCount; band++) {
      const share =
        (load<f32>(optics + 8 * <usize>band + (passes ? 4 : 0)) * carried) /
        (passes ? transmitted : reflected);
      store<f64>(slot(band, THROUGHPUT), load<f64>(slot(band, THROUGHPUT)) * share);
    }
    leave(passes ? -front : front, random());
  }
}

function leave(side: f32, first: f32): void {
  setDiffuseDirection(side * normalX, side * normalY, side * normalZ, first, random());
}

function addSourceAtBounce(optics: usize, front: f32): void {
  const emitter = pickEmitter(random());
  const falloff = aimAt(emitter, random());
  const cosine = front * cosineToNormal();
  if (isBlocked(sourceDistance)) return;
  for (let band = 0; band < bandCount; band++) {
    const scattered = load<f32>(optics + 8 * <usize>band + (cosine > 0 ? 0 : 4));
    addTo(
      band,
      OTHER,
      load<f64>(slot(band, THROUGHPUT)) * scattered * abs<f32>(cosine) * falloff * strengthOf(emitter, band),
    );
  }
}

function writeReading(reading: usize, samples: u32): void {
  const length = max<f64>(sqrt<f64>(towardX * towardX + towardY * towardY + towardZ * towardZ), 1e-300);
  store<f32>(reading, <f32>(towardX / length));
  store<f32>(reading, <f32>(towardY / length), 4);
  store<f32>(reading, <f32>(towardZ / length), 8);
  for (let band = 0; band < bandCount; band++) {
    // Measured against what the same rays give in the open, so that open, level ground reads exactly 1.
    const open = load<f64>(slot(band, IN_THE_OPEN));
    const fromSky =
      open > 0 ? (load<f64>(slot(band, FROM_SKY)) / open) * load<f32>(openLight + 4 * <usize>band) : 0;
    store<f32>(reading + 4 * <usize>band, <f32>(fromSky + load<f64>(slot(band, OTHER)) / samples), 12);
  }
}
