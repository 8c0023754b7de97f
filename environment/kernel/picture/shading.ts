// A sample's colour is linear in the shares of the sky and of the lamps that it sees, which are known only after pooling.
//   shade, 48 bytes: its colour with neither | what all of the sky adds | what all the lamps add

import { ALBEDO, CLEARNESS, FLAT_NORMAL, GLOWS, IS_LEAF, LAMPLIGHT, NORMAL, POINT, ROW } from './samples';
import { SEEN_SUN, SURFACE, VEIL } from './samples';
import {
  fill,
  hazeDistance,
  height,
  HORIZON,
  isUnlit,
  SKYLIGHT,
  staged,
  SUN,
  SUNLIGHT,
  ZENITH,
} from './stage';
import { addScaled, dot, heightOf, scaled } from './vectors';
import { GROUND, SKY } from '../light/scene';

export const SHADE_BYTES: usize = 48;
export const FROM_SKY: usize = 16;
export const FROM_LAMPS: usize = 32;

const GLOW: f32 = 1.6;
/** Stands for the lamplight that has bounced. */
const LAMP_FILL: f32 = 0.1;

function backdropAt(row: i32): v128 {
  const up: f32 = 1 - <f32>(row >> 1) / <f32>height;
  return addScaled(staged(HORIZON), f32x4.sub(staged(ZENITH), staged(HORIZON)), up * up);
}

/** The share by which far ground has faded into the backdrop. */
function hazeAt(point: v128): f32 {
  const level = f32x4.mul(point, f32x4(1, 0, 1, 0));
  const beyond = sqrt<f32>(dot(level, level)) / hazeDistance - 1;
  return beyond > 0 ? 1 - 2 / (2 + beyond * beyond) : 0;
}

function sunlightOn(sample: usize): v128 {
  const seen = load<f32>(sample, SEEN_SUN);
  if (seen <= 0) return f32x4.splat(0);
  const facing = seen * dot(v128.load(sample, NORMAL), staged(SUN));
  if (dot(v128.load(sample, FLAT_NORMAL), staged(SUN)) >= 0)
    return scaled(staged(SUNLIGHT), facing > 0 ? facing : 0);
  // Light through a leaf is greener and yellower than what it reflects.
  const through = f32x4.mul(staged(SUNLIGHT), f32x4(0.75, 0.8, 0.3, 0));
  return scaled(through, load<bool>(sample, IS_LEAF) ? abs<f32>(facing) : 0);
}

export function shadeSample(sample: usize, shade: usize): void {
  const surface = load<i32>(sample, SURFACE),
    shown = load<f32>(sample, CLEARNESS);
  const veil = scaled(staged(ZENITH), load<f32>(sample, VEIL)),
    backdrop = backdropAt(load<i32>(sample, ROW));
  if (surface == SKY || isUnlit || load<bool>(sample, GLOWS)) {
    const own =
      surface == SKY ? backdrop : scaled(v128.load(sample, ALBEDO), load<bool>(sample, GLOWS) ? GLOW : 1);
    v128.store(shade, addScaled(veil, own, shown));
    v128.store(shade, f32x4.splat(0), FROM_SKY);
    v128.store(shade, f32x4.splat(0), FROM_LAMPS);
    return;
  }
  const haze: f32 = surface == GROUND ? hazeAt(v128.load(sample, POINT)) : 0;
  const albedo = scaled(v128.load(sample, ALBEDO), shown * (1 - haze));
  const lamplight = v128.load(sample, LAMPLIGHT);
  const steady = f32x4.add(addScaled(sunlightOn(sample), lamplight, LAMP_FILL), f32x4.splat(fill));
  const skylight = scaled(staged(SKYLIGHT), 0.75 + 0.25 * heightOf(v128.load(sample, NORMAL)));
  v128.store(shade, f32x4.add(addScaled(veil, backdrop, shown * haze), f32x4.mul(albedo, steady)));
  v128.store(shade, f32x4.mul(albedo, skylight), FROM_SKY);
  v128.store(shade, f32x4.mul(albedo, lamplight), FROM_LAMPS);
}
