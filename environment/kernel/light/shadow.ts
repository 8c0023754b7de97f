// Rays toward a source, which glass and shade cloth weaken but do not stop.

import {
  advanceWithin,
  bandCount,
  clearnessOf,
  cosineToNormal,
  hasClear,
  isBlocked,
  normalX,
  normalY,
  normalZ,
  opticsOf,
  pointLift,
  pointTriangle,
  pointX,
  pointY,
  pointZ,
  rayLength,
  setPoint,
  SKY,
} from './scene';
import { slot } from '../rays/scratch';

const MOST_PANES: i32 = 64;
/** In the workspace's second slot for each waveband. */
const PASSED: usize = 24;

/** Whether any light comes from so far along the last direction. The last point stays where it is. */
export function seesSource(reach: f32): bool {
  if (!hasClear) return !isBlocked(reach);
  const x = pointX,
    y = pointY,
    z = pointZ,
    nx = normalX,
    ny = normalY,
    nz = normalZ,
    triangle = pointTriangle,
    lift = pointLift;
  const sees = crossPanes(reach);
  setPoint(x, y, z, nx, ny, nz, triangle, lift);
  return sees;
}

/** The share of the source's light that arrives, if the source was seen. */
export function passedShare(band: i32): f32 {
  return hasClear ? load<f32>(slot(bandCount + band, PASSED)) : 1;
}

function crossPanes(reach: f32): bool {
  for (let band = 0; band < bandCount; band++) store<f32>(slot(bandCount + band, PASSED), 1);
  for (let panes = 0; panes < MOST_PANES; panes++) {
    const surface = advanceWithin(reach);
    if (surface == SKY) return true;
    const litSide = opticsOf(surface, cosineToNormal());
    let most: f32 = 0;
    for (let band = 0; band < bandCount; band++) {
      const passed = passedShare(band) * clearnessOf(litSide, band);
      store<f32>(slot(bandCount + band, PASSED), passed);
      most = max<f32>(most, passed);
    }
    if (most == 0) return false;
    reach -= rayLength;
  }
  return false;
}
