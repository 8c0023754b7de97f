// Writes organs. `columns` lists the addresses of their columns, in the order below; each has 16 bytes to spare.
//   surface: its vertices | its corners | its own colour, or no number | x y z of each vertex and of the tip, in 64 bits | the corners

import { COLOR, HEADING, IN_PIXELS, LEFT, POSITION, SIDES, single, singleAt, STEM } from './level';
import { TAPERING, TISSUE, UP } from './level';
import { backColor, isTapered, radiusOf, scale } from './pen';
import { orientationOf } from './pose';

const enum Column {
  Kind,
  Shape,
  Parent,
  Start,
  End,
  StartRadius,
  EndRadius,
  Sides,
  LastTriangle,
  Color,
  BackColor,
  Origin,
  Depth,
  Ordinal,
  Orientation,
  Tissue,
  Vertices,
  Triangles,
  InPixels,
}

// As protocol/geometry/organs.ts numbers them.
const STEM_KIND = 0,
  LEAF_KIND = 1,
  OTHER_KIND = 2;
const TUBE = 0,
  SPHERE = 1,
  MESH = 2;
const LEAST_SPHERE_SIDES: u32 = 10;

let columns: usize = 0;
let hasBody: bool = false;
let organCount: i32 = 0;
let vertexCount: i32 = 0;
let cornerCount: i32 = 0;
export let inPixelsCount: i32 = 0;
/** Those of tubes and spheres. */
export let impliedTriangles: i64 = 0;
/** The module that drew the last stem, and that stem's number among its own. */
let stemModule: i32 = -1;
let stemOrdinal: i32 = 0;

export function setOrgans(addresses: usize, isBody: bool): void {
  columns = addresses;
  hasBody = isBody;
  organCount = vertexCount = cornerCount = inPixelsCount = 0;
  impliedTriangles = 0;
  stemModule = -1;
}

function entry(column: Column, bytes: i32, row: i32): usize {
  return load<u32>(columns + 4 * column) + bytes * row;
}

/** As a Uint16Array stores a number that is not negative. */
function colorIndex(color: f64): u16 {
  return color > 0 && color < 0x4000000000000000 ? <u16>(<i64>color) : 0;
}

function addOrgan(
  level: usize,
  kind: i32,
  shape: i32,
  start: v128,
  end: v128,
  radius: f64,
  color: f64,
  origin: i32,
  depth: i32,
): i32 {
  const organ = organCount++;
  store<u8>(entry(Column.Kind, 1, organ), kind);
  store<u8>(entry(Column.Shape, 1, organ), shape);
  store<i32>(entry(Column.Parent, 4, organ), load<i32>(level, STEM));
  v128.store(entry(Column.Start, 12, organ), start);
  v128.store(entry(Column.End, 12, organ), end);
  store<f32>(entry(Column.StartRadius, 4, organ), <f32>radius);
  store<f32>(entry(Column.EndRadius, 4, organ), <f32>radius);
  store<u8>(entry(Column.Sides, 1, organ), load<u8>(level, SIDES));
  store<u32>(entry(Column.LastTriangle, 4, organ), <u32>cornerCount / 3);
  store<u16>(entry(Column.Color, 2, organ), inline.always(colorIndex(color)));
  store<u16>(
    entry(Column.BackColor, 2, organ),
    inline.always(colorIndex(isNaN(backColor) ? color : backColor)),
  );
  store<i32>(entry(Column.Origin, 4, organ), origin);
  store<i32>(entry(Column.Depth, 4, organ), depth);
  store<i32>(entry(Column.Ordinal, 4, organ), kind == STEM_KIND ? stemOrdinal : 0);
  if (hasBody) {
    v128.store(entry(Column.Orientation, 16, organ), orientationOf(level));
    store<u32>(entry(Column.Tissue, 4, organ), load<u32>(level, TISSUE));
  }
  return organ;
}

function markInPixels(organ: i32): void {
  store<i32>(entry(Column.InPixels, 4, inPixelsCount++), organ);
}

export function addStem(level: usize, start: v128, end: v128, radius: f64, origin: i32, depth: i32): void {
  const module = origin < 0 ? ~origin : origin;
  stemOrdinal = module == stemModule ? stemOrdinal + 1 : 0;
  stemModule = module;
  const stem = addOrgan(level, STEM_KIND, TUBE, start, end, radius, load<f64>(level, COLOR), origin, depth);
  store<i32>(level, stem, STEM);
  impliedTriangles += 2 * <i64>load<u8>(level, SIDES);
  if (load<bool>(level, IN_PIXELS)) markInPixels(stem);
  else if (isTapered) store<i32>(level, stem, TAPERING);
}

/** The end of the last stem takes on the pen's width. */
export function taper(level: usize): void {
  const stem = load<i32>(level, TAPERING);
  if (stem >= 0) store<f32>(entry(Column.EndRadius, 4, stem), <f32>radiusOf(level));
}

export function addSphere(level: usize, radius: f64, inPixels: bool, origin: i32, depth: i32): void {
  const centre = singleAt(level + POSITION);
  const organ = addOrgan(
    level,
    OTHER_KIND,
    SPHERE,
    centre,
    centre,
    radius,
    load<f64>(level, COLOR),
    origin,
    depth,
  );
  const sides = max<u32>(load<u8>(level, SIDES), LEAST_SPHERE_SIDES);
  store<u8>(entry(Column.Sides, 1, organ), sides);
  impliedTriangles += sides * sides;
  if (inPixels) markInPixels(organ);
}

/** One half of where a surface's vertex comes to lie. */
function placed(vertex: usize, position: v128, a: v128, b: v128, c: v128): v128 {
  const across = f64x2.add(position, f64x2.mul(v128.load64_splat(vertex), a));
  const along = f64x2.add(across, f64x2.mul(v128.load64_splat(vertex, 8), b));
  return f64x2.add(along, f64x2.mul(v128.load64_splat(vertex, 16), c));
}

function stretched(half: usize, factor: f64): v128 {
  return f64x2.mul(v128.load(half), f64x2.splat(factor));
}

/** Puts a copy of the surface where the turtle is, stretched by x, y and z. */
export function addSurface(
  level: usize,
  surface: usize,
  x: f64,
  y: f64,
  z: f64,
  origin: i32,
  depth: i32,
): void {
  const position = v128.load(level, POSITION),
    positionZ = v128.load(level, POSITION + 16);
  const a = stretched(level + LEFT, -x * scale),
    aZ = stretched(level + LEFT + 16, -x * scale);
  const b = stretched(level + HEADING, y * scale),
    bZ = stretched(level + HEADING + 16, y * scale);
  const c = stretched(level + UP, -z * scale),
    cZ = stretched(level + UP + 16, -z * scale);
  const vertices = load<i32>(surface);
  const corners = surface + 16 + 24 * (vertices + 1);
  // The tip comes last, where the next surface's first vertex will be.
  let point = f32x4.splat(0);
  for (
    let vertex = surface + 16, at = entry(Column.Vertices, 12, vertexCount);
    vertex < corners;
    vertex += 24, at += 12
  ) {
    point = inline.always(
      single(
        inline.always(placed(vertex, position, a, b, c)),
        inline.always(placed(vertex, positionZ, aZ, bZ, cZ)),
      ),
    );
    v128.store(at, point);
  }
  addCorners(corners, load<i32>(surface, 4));
  vertexCount += vertices;
  const own = load<f64>(surface, 8);
  addOrgan(
    level,
    LEAF_KIND,
    MESH,
    single(position, positionZ),
    point,
    0,
    isNaN(own) ? load<f64>(level, COLOR) : own,
    origin,
    depth,
  );
}

function addCorners(corners: usize, count: i32): void {
  const first = entry(Column.Triangles, 4, cornerCount);
  for (let at: usize = 0; at < <usize>(4 * count); at += 16)
    v128.store(first + at, i32x4.add(v128.load(corners + at), i32x4.splat(vertexCount)));
  cornerCount += count;
}

/** Of the organs' axes and vertices: the least x y z, and from 16 bytes on the greatest. */
export function measureBounds(bounds: usize): void {
  v128.store(bounds, f32x4.splat(Infinity));
  v128.store(bounds, f32x4.splat(-Infinity), 16);
  enclose(bounds, Column.Start, organCount);
  enclose(bounds, Column.End, organCount);
  enclose(bounds, Column.Vertices, vertexCount);
}

function enclose(bounds: usize, column: Column, count: i32): void {
  let low = v128.load(bounds),
    high = v128.load(bounds, 16);
  for (let at = entry(column, 12, 0), end = entry(column, 12, count); at < end; at += 12) {
    low = f32x4.pmin(low, v128.load(at));
    high = f32x4.pmax(high, v128.load(at));
  }
  v128.store(bounds, low);
  v128.store(bounds, high, 16);
}
