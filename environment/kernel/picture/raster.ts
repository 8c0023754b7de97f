// Finds the triangle that each sample of a tile shows by drawing them all, which costs a tenth of what rays do.
//   notes, for the four triangles of a packet: for each corner its column | its row | its nearness

import { directionThrough } from './camera';
import { EYE, staged, TO_COLUMN, TO_DEPTH, TO_ROW } from './stage';
import { columns, fieldsAt, LANES, left, NEARNESS, rows, SIDE, top } from './tile';
import { nextPacket, startBundle } from '../rays/bundle';
import { root } from '../rays/extent';
import { TRIANGLES, VERTEX } from '../rays/layout';
import { batchNotes } from '../rays/scratch';

const ROW: usize = 16;
const NEAR: usize = 32;

/** False if a triangle reaches behind the eye, where drawing cannot follow it. */
export function drawTile(): bool {
  memory.fill(fieldsAt(0) + NEARNESS, 0, 4 * <usize>(SIDE * SIDE));
  let least = f32x4.splat(Infinity),
    most = f32x4.splat(-Infinity);
  for (let corner = 0; corner < 4; corner++) {
    const direction = directionThrough(
      <f32>(left + (corner & 1) * columns),
      <f32>(top + (corner >> 1) * rows),
    );
    least = f32x4.pmin(least, direction);
    most = f32x4.pmax(most, direction);
  }
  startBundle(root, staged(EYE), staged(EYE), least, most);
  for (let packet = nextPacket(); packet != 0; packet = nextPacket()) {
    let behind = 0;
    for (let corner: usize = 0; corner < 3 * VERTEX; corner += VERTEX)
      behind |= project(packet + corner, batchNotes + corner);
    for (let lane: usize = 0; lane < 16 && load<i32>(packet + lane, TRIANGLES) >= 0; lane += 4) {
      if (behind & (1 << ((<i32>lane) >> 2))) return false;
      drawTriangle(batchNotes + lane, packet + lane);
    }
  }
  return true;
}

function along(x: v128, y: v128, z: v128, axis: v128): v128 {
  return f32x4.add(
    f32x4.add(
      f32x4.mul(x, f32x4.shuffle(axis, axis, 0, 0, 0, 0)),
      f32x4.mul(y, f32x4.shuffle(axis, axis, 1, 1, 1, 1)),
    ),
    f32x4.mul(z, f32x4.shuffle(axis, axis, 2, 2, 2, 2)),
  );
}

/** Gives the lanes in which the vertex is not in front of the eye. */
function project(vertex: usize, corner: usize): i32 {
  const eye = staged(EYE);
  const x = f32x4.sub(v128.load(vertex), f32x4.shuffle(eye, eye, 0, 0, 0, 0)),
    y = f32x4.sub(v128.load(vertex, 16), f32x4.shuffle(eye, eye, 1, 1, 1, 1)),
    z = f32x4.sub(v128.load(vertex, 32), f32x4.shuffle(eye, eye, 2, 2, 2, 2));
  const depth = along(x, y, z, staged(TO_DEPTH));
  const nearness = f32x4.div(f32x4.splat(1), depth);
  v128.store(
    corner,
    f32x4.sub(f32x4.mul(along(x, y, z, staged(TO_COLUMN)), nearness), f32x4.splat(<f32>left)),
  );
  v128.store(
    corner,
    f32x4.sub(f32x4.mul(along(x, y, z, staged(TO_ROW)), nearness), f32x4.splat(<f32>top)),
    ROW,
  );
  v128.store(corner, nearness, NEAR);
  return i32x4.bitmask(f32x4.le(depth, f32x4.splat(0)));
}

function placeOf(corner: usize): v128 {
  return v128.load32_lane(corner, v128.load32_zero(corner), 1, ROW);
}

function edge(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return f32x4.sub(f32x4.mul(ax, by), f32x4.mul(ay, bx));
}

/** Four samples of a row at a time, at the places that camera.ts gives them. Neighbours agree on their edge to the last bit. */
function drawTriangle(a: usize, lane: usize): void {
  const b = a + VERTEX,
    c = b + VERTEX;
  const size = f32x4(<f32>columns, <f32>rows, 0, 0),
    zero = f32x4.splat(0);
  const low = f32x4.pmin(placeOf(a), f32x4.pmin(placeOf(b), placeOf(c))),
    high = f32x4.pmax(placeOf(a), f32x4.pmax(placeOf(b), placeOf(c)));
  const first = i32x4.trunc_sat_f32x4_s(f32x4.pmax(zero, f32x4.add(low, f32x4.splat(0.25)))),
    end = i32x4.trunc_sat_f32x4_s(f32x4.pmin(size, f32x4.add(high, f32x4.splat(0.75))));
  const firstColumn = i32x4.extract_lane(first, 0) & ~3;
  for (let row = i32x4.extract_lane(first, 1); row < i32x4.extract_lane(end, 1); row++) {
    const y = f32x4.add(f32x4.splat(<f32>row), f32x4(0.75, 0.25, 0.75, 0.25));
    const ay = f32x4.sub(v128.load32_splat(a, ROW), y),
      by = f32x4.sub(v128.load32_splat(b, ROW), y),
      cy = f32x4.sub(v128.load32_splat(c, ROW), y);
    let x = f32x4.add(f32x4.splat(<f32>firstColumn + 0.5 * <f32>(row & 1)), f32x4(0.25, 1.25, 2.25, 3.25));
    const last = fieldsAt(row * SIDE + i32x4.extract_lane(end, 0));
    for (let place = fieldsAt(row * SIDE + min<i32>(columns, firstColumn)); place < last; place += 16) {
      const ax = f32x4.sub(v128.load32_splat(a), x),
        bx = f32x4.sub(v128.load32_splat(b), x),
        cx = f32x4.sub(v128.load32_splat(c), x);
      x = f32x4.add(x, f32x4.splat(4));
      const weightA = edge(bx, by, cx, cy),
        weightB = edge(cx, cy, ax, ay),
        weightC = edge(ax, ay, bx, by);
      const inside = v128.or(
        f32x4.ge(f32x4.pmin(weightA, f32x4.pmin(weightB, weightC)), zero),
        f32x4.le(f32x4.pmax(weightA, f32x4.pmax(weightB, weightC)), zero),
      );
      const nearness = f32x4.div(
        f32x4.add(
          f32x4.mul(weightA, v128.load32_splat(a, NEAR)),
          f32x4.add(
            f32x4.mul(weightB, v128.load32_splat(b, NEAR)),
            f32x4.mul(weightC, v128.load32_splat(c, NEAR)),
          ),
        ),
        f32x4.add(weightA, f32x4.add(weightB, weightC)),
      );
      const before = v128.load(place, NEARNESS);
      const shows = v128.and(inside, f32x4.gt(nearness, before));
      v128.store(place, v128.bitselect(nearness, before, shows), NEARNESS);
      v128.store(place, v128.bitselect(i32x4.splat(<i32>lane), v128.load(place, LANES), shows), LANES);
    }
  }
}
