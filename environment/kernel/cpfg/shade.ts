// The shade that chiba's and takenaka's spheres cast on each other. All tables have 64 bits.

import { workspace } from '../rays/scratch';
import { HEIGHT, listNear, look, NUMBER, PLACE_BYTES, places, U, V } from './view';
import {
  face,
  keepSeen,
  RADIUS,
  setDirection,
  SPHERE_BYTES,
  sphereCount,
  spheres,
  startAt,
} from './voxel-walk';

const AXES_BYTES: usize = 72;
const SOURCE_BYTES: usize = 32;

/**
 * chiba: for each of these directions, a row of `passed` with the share of light that reaches each sphere. A ray
 * keeps the transmittance to the power of the diameters that it crosses, or loses by the area covered.
 */
export function shadeAlong(
  from: u32,
  to: u32,
  axes: usize,
  passed: usize,
  transmittance: f64,
  widening: f64,
  byArea: bool,
  meanRadius: f64,
  largestRadius: f64,
): void {
  const logarithm = Math.log(transmittance);
  for (let direction = from; direction < to; direction++) {
    const list = look(axes + AXES_BYTES * direction, meanRadius, workspace);
    const times = list + 4 * (sphereCount + 4);
    for (let i = 0, own = places; i < sphereCount; i++, own += PLACE_BYTES) {
      const beam = widening * load<f64>(own, RADIUS);
      startAt(own);
      const end = keepSeen(list, listNear(own, beam, largestRadius, list), times);
      let diameters: f64 = 0;
      let uncovered: f64 = 1;
      for (let at = list; at < end; at += 4) {
        const other = load<usize>(at);
        const wide = load<f64>(other, RADIUS) + beam;
        const du = load<f64>(other, U) - load<f64>(own, U);
        const dv = load<f64>(other, V) - load<f64>(own, V);
        const squared = du * du + dv * dv;
        const ahead = load<f64>(other, HEIGHT) - load<f64>(own, HEIGHT);
        if (other == own || squared >= wide * wide) continue;
        if (!byArea) diameters += chordAhead(sqrt(wide * wide - squared), ahead) / (2 * wide);
        else if (ahead > 0)
          uncovered *= 1 - (1 - transmittance) * coveredShare(beam, load<f64>(other, RADIUS), sqrt(squared));
      }
      const entry = passed + 8 * (direction * sphereCount + load<i32>(own, NUMBER));
      store<f64>(entry, diameters > 0 ? Math.exp(diameters * logarithm) : uncovered);
    }
  }
}

/** How much of a chord lies ahead, given half its length and how far ahead its middle is. */
function chordAhead(half: f64, ahead: f64): f64 {
  const rest = f64x2.pmin(f64x2.splat(half), f64x2.splat(ahead));
  return f64x2.extract_lane(f64x2.pmax(f64x2(0, 0), f64x2.add(f64x2.splat(half), rest)), 0);
}

/** The share of a disk that another, which overlaps it, covers. */
function coveredShare(own: f64, other: f64, apart: f64): f64 {
  if (apart <= abs(own - other)) return min<f64>(1, (other / own) * (other / own));
  return (segmentArea(own, other, apart) + segmentArea(other, own, apart)) / (Math.PI * own * own);
}

function segmentArea(own: f64, other: f64, apart: f64): f64 {
  const angle = Math.acos(
    max<f64>(-1, min<f64>(1, (apart * apart + own * own - other * other) / (2 * apart * own))),
  );
  return own * own * (angle - Math.sin(2 * angle) / 2);
}

/** takenaka: the `light` on each of these spheres, from points with x, y, z and a weight. Each sphere met passes a share. */
export function shadeFromPoints(
  from: u32,
  to: u32,
  sources: usize,
  sourceCount: i32,
  light: usize,
  passing: f64,
  widening: f64,
): void {
  const list = workspace + SPHERE_BYTES * sphereCount;
  for (let i = from; i < to; i++) {
    const own = spheres + SPHERE_BYTES * i;
    let sum: f64 = 0;
    for (let source = sources; source < sources + SOURCE_BYTES * sourceCount; source += SOURCE_BYTES) {
      const end = listMet(own, source, widening * load<f64>(own, RADIUS), list);
      startAt(own);
      const count = (keepSeen(list, end, end) - list) / 4;
      sum += load<f64>(source, 24) * Math.pow(passing, <f64>count);
    }
    store<f64>(light + 8 * i, sum);
  }
}

/** Aims at the source, and lists copies of the spheres that the beam is ever inside. Gives the list's end. */
function listMet(own: usize, source: usize, beam: f64, list: usize): usize {
  const x = load<f64>(own),
    y = load<f64>(own, 8),
    z = load<f64>(own, 16);
  let dx = load<f64>(source) - x,
    dy = load<f64>(source, 8) - y,
    dz = load<f64>(source, 16) - z;
  const length = sqrt(dx * dx + dy * dy + dz * dz);
  const scale = length > 0 ? 1 / length : 0;
  setDirection((dx *= scale), (dy *= scale), (dz *= scale));
  for (let j = 0, other = spheres, copy = workspace; j < sphereCount; j++, other += SPHERE_BYTES) {
    const cx = load<f64>(other) - x,
      cy = load<f64>(other, 8) - y,
      cz = load<f64>(other, 16) - z;
    const signed = cx * dx + cy * dy + cz * dz;
    const ahead = (signed + abs(signed)) / 2;
    const wide = load<f64>(other, RADIUS) + beam;
    if (cx * cx + cy * cy + cz * cz - ahead * ahead >= wide * wide || other == own) continue;
    face(other, copy);
    store<usize>(list, copy);
    list += 4;
    copy += SPHERE_BYTES;
  }
  return list;
}
