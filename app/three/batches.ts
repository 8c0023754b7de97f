import { Matrix3, Vector3 } from 'three';
import type { Drawing as WholeDrawing } from '../../plant/drawing/sketch.js';
import { Column } from '../../protocol/common/column.js';
import { MESH } from '../../protocol/geometry/organs.js';
import type { Mesh } from '../../protocol/geometry/tessellate.js';

type Drawing = Pick<WholeDrawing, 'organs' | 'texturing'>;

/** Copies of one shape, or with no `transforms` several organs in one mesh. */
export interface Batch extends Mesh {
  uv?: Float32Array;
  /** 0 for none, as in a drawing. */
  texture: number;
  /** For each copy: the images of the three axes, and of the origin. */
  transforms?: Float32Array;
  /** The organ of each copy, or else of each vertex. */
  organs: Uint32Array;
}

/** Fewer copies are not worth a draw call, and after so many misses the rest of a group is taken to be unlike. */
const LEAST_COPIES = 8;
const MOST_MISSES = 3;
/** A seedling's few leaves are instances too, so that its object need not be rebuilt as they become many. */
const MOST_SMALL_BATCHES = 4;
/** In sizes of the organ. */
const TOLERANCE = 0.004;

/** A mesh organ, whose vertices run from `first`. */
interface Patch {
  organ: number;
  first: number;
  count: number;
}

/** A drawing lists every leaf's triangles. This finds those that are copies of one shape, moved and stretched. */
export function batchesOf(drawing: Drawing): Batch[] {
  const batches: Batch[] = [];
  const unlike = new Map<number, Patch[]>();
  for (let group of groupsOf(drawing)) {
    const texture = drawing.texturing?.texture[group[0].organ] ?? 0;
    const left = unlike.get(texture) ?? [];
    const least = batches.length < MOST_SMALL_BATCHES ? Math.min(LEAST_COPIES, group.length) : LEAST_COPIES;
    for (let misses = 0; group.length >= least && misses < MOST_MISSES;) {
      const original = group[misses === 0 ? 0 : Math.floor((misses * group.length) / MOST_MISSES)];
      const { copies, others, transforms } = copiesOf(original, group, drawing);
      if (copies.length < least) misses++;
      else {
        const organs = Uint32Array.from(copies, ({ organ }) => organ);
        batches.push({ ...joined([original], drawing, true), texture, transforms, organs });
        group = others;
      }
    }
    unlike.set(texture, left.concat(group));
  }
  for (const [texture, patches] of unlike)
    if (patches.length > 0) batches.push({ ...joined(patches, drawing), texture });
  return batches;
}

/** Organs with the same texture and the same triangles among their vertices. */
function groupsOf({ organs: { shape, firstTriangle, triangles }, texturing }: Drawing): Iterable<Patch[]> {
  const groups = new Map<number, Patch[]>();
  for (let organ = 0; organ < shape.length; organ++) {
    const from = 3 * firstTriangle[organ];
    const to = 3 * firstTriangle[organ + 1];
    if (shape[organ] !== MESH || from === to) continue;
    let first = triangles[from];
    let last = first;
    let hash = to - from;
    for (let at = from; at < to; at++) {
      first = Math.min(first, triangles[at]);
      last = Math.max(last, triangles[at]);
      hash = (Math.imul(hash ^ (hash >>> 13), 0x5bd1e995) + triangles[at] - triangles[from]) | 0;
    }
    const key = (hash >>> 0) + 2 ** 32 * (texturing?.texture[organ] ?? 0);
    const patch = { organ, first, count: last + 1 - first };
    if (!groups.get(key)?.push(patch)) groups.set(key, [patch]);
  }
  return groups.values();
}

function copiesOf(
  original: Patch,
  group: Patch[],
  { organs: { vertices }, texturing }: Drawing,
): { copies: Patch[]; others: Patch[]; transforms: Float32Array } {
  const origin = new Vector3().fromArray(vertices, 3 * original.first);
  const points = Array.from({ length: original.count }, (_, vertex) =>
    new Vector3().fromArray(vertices, 3 * (original.first + vertex)).sub(origin),
  );
  const corners = spanningCorners(points);
  const inverse = setBasis(new Matrix3(), vertices, original.first, corners).invert();
  const hasSameUv = ({ first }: Patch): boolean =>
    !texturing ||
    texturing.uv
      .subarray(2 * first, 2 * (first + original.count))
      .every((value, i) => value === texturing.uv[2 * original.first + i]);
  const copies: Patch[] = [];
  const others: Patch[] = [];
  const transforms = new Float32Array(12 * group.length);
  const map = new Matrix3();
  for (const patch of group) {
    if (patch.count !== original.count) {
      others.push(patch);
      continue;
    }
    const { elements } = setBasis(map, vertices, patch.first, corners);
    const allowed = TOLERANCE ** 2 * (elements[0] ** 2 + elements[1] ** 2 + elements[2] ** 2);
    map.multiply(inverse);
    if (!(misfitOf(elements, vertices, original, patch) <= allowed && hasSameUv(patch))) {
      others.push(patch);
      continue;
    }
    const at = 12 * (copies.push(patch) - 1);
    for (let k = 0; k < 9; k++) transforms[at + k] = elements[k];
    for (let k = 0; k < 3; k++) transforms[at + 9 + k] = vertices[3 * patch.first + k];
  }
  return { copies, others, transforms: transforms.subarray(0, 12 * copies.length) };
}

/** Its columns lead from the first vertex to the corners. */
function setBasis(
  basis: Matrix3,
  vertices: Float32Array,
  first: number,
  corners: readonly number[],
): Matrix3 {
  const { elements: e } = basis;
  for (let column = 0; column < corners.length; column++)
    for (let k = 0; k < 3; k++)
      e[3 * column + k] = vertices[3 * (first + corners[column]) + k] - vertices[3 * first + k];
  if (corners.length === 3) return basis;
  // A flat shape's normal grows as the other two do, so that a copy that is only scaled keeps its normals.
  const x = e[1] * e[5] - e[2] * e[4];
  const y = e[2] * e[3] - e[0] * e[5];
  const z = e[0] * e[4] - e[1] * e[3];
  const factor = 1 / (Math.sqrt(Math.sqrt(x * x + y * y + z * z)) || 1);
  e[6] = x * factor;
  e[7] = y * factor;
  e[8] = z * factor;
  return basis;
}

/** The greatest squared distance of a patch's vertex from where the map puts the original's. */
function misfitOf(map: readonly number[], vertices: Float32Array, original: Patch, patch: Patch): number {
  const from = 3 * original.first;
  const to = 3 * patch.first;
  let most = 0;
  for (let at = 3; at < 3 * patch.count; at += 3) {
    const u = vertices[from + at] - vertices[from];
    const v = vertices[from + at + 1] - vertices[from + 1];
    const w = vertices[from + at + 2] - vertices[from + 2];
    const x = map[0] * u + map[3] * v + map[6] * w + vertices[to] - vertices[to + at];
    const y = map[1] * u + map[4] * v + map[7] * w + vertices[to + 1] - vertices[to + at + 1];
    const z = map[2] * u + map[5] * v + map[8] * w + vertices[to + 2] - vertices[to + at + 2];
    if (!(x * x + y * y + z * z <= most)) most = x * x + y * y + z * z;
  }
  return most;
}

/** Three points that span the shape with the origin, or two if it is flat. */
function spanningCorners(points: readonly Vector3[]): number[] {
  const farthest = (reach: (point: Vector3) => number): number =>
    points.reduce((best, point, i) => (reach(point) > reach(points[best]) ? i : best), 0);
  const a = farthest((point) => point.lengthSq());
  const b = farthest((point) => point.clone().cross(points[a]).lengthSq());
  const normal = points[a].clone().cross(points[b]).normalize();
  const c = farthest((point) => Math.abs(point.dot(normal)));
  return Math.abs(points[c].dot(normal)) > (TOLERANCE / 4) * points[a].length() ? [a, b, c] : [a, b];
}

function joined(
  patches: readonly Patch[],
  { organs, texturing }: Drawing,
  fromFirstVertex = false,
): Omit<Batch, 'texture'> {
  const [vertices, uv] = [new Column(Float32Array), new Column(Float32Array)];
  const [triangles, owners] = [new Column(Uint32Array), new Column(Uint32Array)];
  for (const { organ, first, count } of patches) {
    for (let at = 3 * organs.firstTriangle[organ]; at < 3 * organs.firstTriangle[organ + 1]; at++)
      triangles.push(organs.triangles[at] - first + owners.length);
    for (let vertex = first; vertex < first + count; vertex++) {
      owners.push(organ);
      for (let axis = 0; axis < 3; axis++)
        vertices.push(
          organs.vertices[3 * vertex + axis] - (fromFirstVertex ? organs.vertices[3 * first + axis] : 0),
        );
      if (texturing) for (const axis of [0, 1]) uv.push(texturing.uv[2 * vertex + axis]);
    }
  }
  return {
    vertices: vertices.view(),
    triangles: triangles.view(),
    organs: owners.view(),
    uv: texturing && uv.view(),
  };
}
