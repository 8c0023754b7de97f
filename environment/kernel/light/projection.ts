// Draws the scene as the sky sees it. A pixel stands for one of a grid of parallel rays, and drawing finds
// all that each ray meets for much less than tracing them costs.
//   view:  three rows of x y z 1, for the column, the row and the nearness (above 0) | width | height | weight
//   sheet: a tally for each packet, and then the screen
//   tally: for each of the four lanes, the triangle's area in pixels | the pixels that it covers | those that show it
//   pixel: the address of the tally of the lane that it shows, or 0 | its nearness

import { VERTEX } from '../rays/layout';
import { stack } from '../rays/scratch';
import { isPeriodic } from '../rays/extent';

const VIEW_BYTES: usize = 64;
const WIDTH: usize = 48;
const HEIGHT: usize = 52;
const WEIGHT: usize = 56;
const TALLY_BYTES: usize = 48;
const COVERED: usize = 16;
const SHOWN: usize = 32;

/** Each sheet sums its own views in their order, so its tallies do not depend on the threads. */
export function drawSheets(
  from: u32,
  to: u32,
  packets: usize,
  packetCount: u32,
  views: usize,
  viewsPerSheet: u32,
  sheets: usize,
  sheetBytes: usize,
): void {
  for (let sheet: usize = from; sheet < <usize>to; sheet++) {
    const tallies = sheets + sheet * sheetBytes;
    const screen = tallies + TALLY_BYTES * packetCount;
    memory.fill(tallies, 0, sheetBytes);
    for (let i: usize = 0; i < <usize>viewsPerSheet; i++) {
      const view = views + VIEW_BYTES * (sheet * viewsPerSheet + i);
      for (let packet: usize = 0; packet < <usize>packetCount; packet++)
        drawPacket(load<u32>(packets + 4 * packet), view, tallies + TALLY_BYTES * packet, screen);
      countAndClear(screen, view);
    }
  }
}

function seen(vertex: usize, row: usize): v128 {
  return f32x4.add(
    f32x4.add(
      f32x4.mul(v128.load(vertex), v128.load32_splat(row)),
      f32x4.mul(v128.load(vertex, 16), v128.load32_splat(row, 4)),
    ),
    f32x4.add(f32x4.mul(v128.load(vertex, 32), v128.load32_splat(row, 8)), v128.load32_splat(row, 12)),
  );
}

function crossed(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return f32x4.sub(f32x4.mul(ax, by), f32x4.mul(ay, bx));
}

function along(start: v128, slope: v128, steps: v128): v128 {
  return f32x4.add(start, f32x4.mul(slope, steps));
}

function wrapped(place: v128, size: v128): v128 {
  if (!isPeriodic) return place;
  return f32x4.sub(place, f32x4.mul(size, f32x4.floor(f32x4.div(place, size))));
}

function addWeighted(tally: usize, amount: v128, view: usize): void {
  v128.store(tally, along(v128.load(tally), amount, v128.load32_splat(view, WEIGHT)));
}

/** Four triangles at once, row by row. An edge is always followed from its first row, so neighbours leave no gap. */
function drawPacket(a: usize, view: usize, tally: usize, screen: usize): void {
  const b = a + VERTEX,
    c = b + VERTEX;
  const ax = seen(a, view),
    ay = seen(a, view + 16),
    az = seen(a, view + 32);
  const bx = seen(b, view),
    by = seen(b, view + 16);
  const cx = seen(c, view),
    cy = seen(c, view + 16);
  const abx = f32x4.sub(bx, ax),
    aby = f32x4.sub(by, ay),
    abz = f32x4.sub(seen(b, view + 32), az);
  const acx = f32x4.sub(cx, ax),
    acy = f32x4.sub(cy, ay),
    acz = f32x4.sub(seen(c, view + 32), az);
  const twiceArea = crossed(abx, aby, acx, acy);
  const hasArea = f32x4.gt(f32x4.abs(twiceArea), f32x4.splat(0));
  addWeighted(tally, v128.and(hasArea, f32x4.mul(f32x4.abs(twiceArea), f32x4.splat(0.5))), view);
  const perColumn = f32x4.div(crossed(abz, aby, acz, acy), twiceArea),
    perRow = f32x4.div(crossed(abx, abz, acx, acz), twiceArea);

  // Sort the corners by row.
  const bIsFirst = f32x4.lt(by, ay);
  const earlyX = v128.bitselect(bx, ax, bIsFirst),
    earlyY = f32x4.pmin(ay, by),
    lateX = v128.bitselect(ax, bx, bIsFirst),
    lateY = f32x4.pmax(ay, by);
  const cIsFirst = f32x4.lt(cy, earlyY),
    cIsLast = f32x4.gt(cy, lateY);
  const x0 = v128.bitselect(cx, earlyX, cIsFirst),
    y0 = f32x4.pmin(earlyY, cy);
  const x1 = v128.bitselect(earlyX, v128.bitselect(lateX, cx, cIsLast), cIsFirst),
    y1 = f32x4.pmax(earlyY, f32x4.pmin(lateY, cy));
  const x2 = v128.bitselect(cx, lateX, cIsLast),
    y2 = f32x4.pmax(lateY, cy);
  const longSlope = f32x4.div(f32x4.sub(x2, x0), f32x4.sub(y2, y0)),
    firstSlope = f32x4.div(f32x4.sub(x1, x0), f32x4.sub(y1, y0)),
    secondSlope = f32x4.div(f32x4.sub(x2, x1), f32x4.sub(y2, y1));

  const width = v128.load32_splat(view, WIDTH),
    height = v128.load32_splat(view, HEIGHT);
  let covered = f32x4.splat(0);
  for (let row = f32x4.ceil(y0); ; row = f32x4.add(row, f32x4.splat(1))) {
    const isInside = v128.and(hasArea, f32x4.lt(row, y2));
    if (!v128.any_true(isInside)) break;
    const onLong = along(x0, longSlope, f32x4.sub(row, y0));
    const onShort = v128.bitselect(
      along(x0, firstSlope, f32x4.sub(row, y0)),
      along(x1, secondSlope, f32x4.sub(row, y1)),
      f32x4.lt(row, y1),
    );
    const start = f32x4.ceil(f32x4.pmin(onLong, onShort));
    const length = v128.and(isInside, f32x4.sub(f32x4.ceil(f32x4.pmax(onLong, onShort)), start));
    const lanes = i32x4.bitmask(f32x4.gt(length, f32x4.splat(0)));
    if (lanes == 0) continue;
    covered = f32x4.add(covered, length);
    v128.store(stack, i32x4.trunc_sat_f32x4_s(wrapped(row, height)));
    v128.store(stack, i32x4.trunc_sat_f32x4_s(wrapped(start, width)), 16);
    v128.store(stack, i32x4.trunc_sat_f32x4_s(length), 32);
    v128.store(stack, along(along(az, perRow, f32x4.sub(row, ay)), perColumn, f32x4.sub(start, ax)), 48);
    v128.store(stack, perColumn, 64);
    drawSpans(lanes, <u32>load<f32>(view, WIDTH), tally, screen);
  }
  addWeighted(tally + COVERED, covered, view);
}

/** The stack has each lane's row, first column, length, first nearness and its change by column. */
function drawSpans(lanes: i32, width: u32, tally: usize, screen: usize): void {
  for (; lanes != 0; lanes &= lanes - 1) {
    const lane = (<usize>ctz(lanes)) << 2;
    const span = stack + lane;
    const row = screen + 8 * <usize>(load<u32>(span) * width);
    let column = load<u32>(span, 16),
      nearness = load<f32>(span, 48);
    for (let left = load<u32>(span, 32); left > 0; left--) {
      const pixel = row + 8 * <usize>column;
      // With the nearness in the upper half, the greater number is the nearer.
      const own = ((<i64>reinterpret<i32>(nearness)) << 32) | (<i64>(tally + lane));
      store<i64>(pixel, max<i64>(own, load<i64>(pixel)));
      nearness += load<f32>(span, 64);
      column = select<u32>(0, column + 1, column + 1 == width);
    }
  }
}

function countAndClear(screen: usize, view: usize): void {
  const weight = load<f32>(view, WEIGHT);
  const end = screen + 8 * <usize>load<f32>(view, WIDTH) * <usize>load<f32>(view, HEIGHT);
  for (let pixel = screen; pixel < end; pixel += 8) {
    const tally = <usize>load<u32>(pixel);
    if (tally == 0) continue;
    store<f32>(tally, load<f32>(tally, SHOWN) + weight, SHOWN);
    store<i64>(pixel, 0);
  }
}
