import { offsetOn, profileAlong } from './fixture';
import { random, setDirection } from './sampling';
import { pointX, pointY, pointZ } from './scene';
import { isPeriodic, maxX, maxZ, minX, minZ } from '../rays/extent';
import { aimAtPatch, fixtureOf, LAMP, numberOf, remainder, typeOf } from './sources';

const PI: f32 = <f32>Math.PI;

/** How far off the source that was aimed at last is. */
export let sourceDistance: f32 = 0;

/** Sets the direction from the last point toward the emitter, and gives the factor on its strength. */
export function aimAt(emitter: usize, second: f32): f32 {
  sourceDistance = f32.MAX_VALUE;
  if (typeOf(emitter) != LAMP) {
    aimAtPatch(emitter, remainder, second);
    return 1;
  }
  let x = numberOf(emitter, 0) - pointX;
  let y = numberOf(emitter, 1) - pointY;
  let z = numberOf(emitter, 2) - pointZ;
  const fixture = fixtureOf(emitter);
  if (fixture != 0) {
    const along = isPeriodic ? random() : remainder,
      across = isPeriodic ? random() : second;
    x += offsetOn(fixture, 0, along, across);
    y += offsetOn(fixture, 1, along, across);
    z += offsetOn(fixture, 2, along, across);
  }
  let copies: f32 = 1;
  if (isPeriodic) {
    x = pickCopy(x, maxX - minX, abs<f32>(y), remainder);
    copies /= chanceOfCopy(x, maxX - minX, abs<f32>(y));
    z = pickCopy(z, maxZ - minZ, abs<f32>(y), second);
    copies /= chanceOfCopy(z, maxZ - minZ, abs<f32>(y));
  }
  sourceDistance = max<f32>(sqrt<f32>(x * x + y * y + z * z), 1e-10);
  setDirection(x / sourceDistance, y / sourceDistance, z / sourceDistance);
  if (fixture != 0) copies *= profileAlong(fixture, -1);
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
