import { addScaled, dot, mix, subtract, type Vector } from '../../../protocol/geometry/vector.js';
import { rowOf } from '../statics/matrix.js';
import type { Pose } from '../statics/skeleton.js';

export type Segment = readonly [start: Vector, end: Vector];

/** How near a segment comes to something convex. The normal points to the segment, and its plane parts the two. */
export interface Approach {
  share: number;
  distance: number;
  normal: Vector;
}

export const segmentOf = ({ start, end }: Pick<Pose, 'start' | 'end'>, link: number): Segment => [
  rowOf(start, link),
  rowOf(end, link),
];

export const between = (from: Segment, to: Segment, share: number): Segment => [
  mix(from[0], to[0], share),
  mix(from[1], to[1], share),
];

export const pointOn = (segment: Segment, share: number): Vector => mix(segment[0], segment[1], share);

const clamped = (share: number): number => (share > 0 ? (share < 1 ? share : 1) : 0);

export function shareNearest(segment: Segment, point: Vector): number {
  const along = subtract(segment[1], segment[0]);
  return clamped(dot(subtract(point, segment[0]), along) / dot(along, along));
}

/** The share of `a` that is nearest to `b`. */
export function shareNearestSegment(a: Segment, b: Segment): number {
  const [u, v, w] = [subtract(a[1], a[0]), subtract(b[1], b[0]), subtract(a[0], b[0])];
  const uv = dot(u, v);
  const vv = dot(v, v);
  const determinant = dot(u, u) * vv - uv * uv;
  const first = determinant > 1e-12 * uv * uv ? clamped((uv * dot(v, w) - vv * dot(u, w)) / determinant) : 1;
  const other = clamped((uv * first + dot(v, w)) / vv);
  return shareNearest(a, addScaled(b[0], v, other));
}

/** The axes keep at least this share of the distance at which they touch, or most of what they had. */
const SAFE_SHARE = 0.4;
const MOST_ADVANCES = 30;

/**
 * The share of a move that is sure to keep two convex things apart, by conservative advancement: they cannot meet
 * before one has reached the plane that parts them. `clearFor` gives how much more of the move that takes.
 */
export function safeShare(
  reach: number,
  first: Approach,
  approachAt: (share: number) => Approach,
  clearFor: (share: number, approach: Approach, floor: number) => number,
): number {
  const floor = Math.min(SAFE_SHARE * reach, first.distance * (first.distance > 0.2 * reach ? 0.5 : 0.9));
  let [share, approach] = [0, first];
  for (let i = 0; i < MOST_ADVANCES; i++) {
    share += clearFor(share, approach, floor);
    if (share >= 1) return 1;
    approach = approachAt(share);
    if (approach.distance - floor < 0.1 * (Math.min(reach, first.distance) - floor)) break;
  }
  return share;
}

/** How long a gap takes to close to the floor. */
export const timeToClose = (gap: number, closing: number, floor: number): number =>
  closing > 0 ? Math.max(0, gap - floor) / closing : Infinity;
