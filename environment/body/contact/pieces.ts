import { Triangle as Face, Vector3 } from 'three';
import { turned } from '../../../protocol/geometry/transform.js';
import { dot, norm, scale, subtract, toVector, type Vector } from '../../../protocol/geometry/vector.js';
import { outwardNormal, signedDistance } from '../../shapes/distance.js';
import type { Convex } from '../../shapes/form.js';
import type { Triangle } from '../../shapes/surface.js';
import { type Approach, pointOn, type Segment } from './segments.js';

/** A convex part of an obstacle: a primitive, or one triangle. */
export interface Piece {
  /** The distance is negative inside a primitive. */
  nearest(point: Vector): { distance: number; normal: Vector };
  triangle?: Triangle;
}

const MOST_SEARCHES = 40;
const [face, from, found] = [new Face(), new Vector3(), new Vector3()];

export const primitivePiece = ({ primitive, frame }: Convex): Piece => ({
  nearest(point) {
    const offset = subtract(point, frame[3]);
    const local: Vector = [dot(offset, frame[0]), dot(offset, frame[1]), dot(offset, frame[2])];
    return {
      distance: signedDistance(primitive, local),
      normal: turned(frame, outwardNormal(primitive, local)),
    };
  },
});

export const trianglePiece = (triangle: Triangle): Piece => ({
  triangle,
  nearest(point) {
    face.a.fromArray(triangle[0]);
    face.b.fromArray(triangle[1]);
    face.c.fromArray(triangle[2]);
    const away = subtract(point, toVector(face.closestPointToPoint(from.fromArray(point), found)));
    const distance = norm(away);
    // A triangle without area may give no point.
    if (Number.isNaN(distance)) return { distance: Infinity, normal: [0, 1, 0] };
    return { distance, normal: distance > 0 ? scale(away, 1 / distance) : toVector(face.getNormal(found)) };
  },
});

export function approachAt(piece: Piece, segment: Segment, share: number): Approach {
  const { distance, normal } = piece.nearest(pointOn(segment, share));
  return { share, distance, normal };
}

/** The distance is convex along the segment, so its slope has one root, which false position finds. */
export function closestApproach(piece: Piece, segment: Segment): Approach {
  const along = subtract(segment[1], segment[0]);
  const level = 1e-6 * norm(along);
  let high = approachAt(piece, segment, 1);
  if (dot(high.normal, along) <= level) return high;
  let low = approachAt(piece, segment, 0);
  if (dot(low.normal, along) >= -level) return low;
  // That of the squared distance is nearly a straight line.
  const slopeOf = ({ distance, normal }: Approach): number => Math.max(distance, level) * dot(normal, along);
  for (let i = 0; i < MOST_SEARCHES && high.share - low.share > 1e-8; i++) {
    const part = i % 3 === 2 ? 0.5 : slopeOf(low) / (slopeOf(low) - slopeOf(high));
    const middle = approachAt(piece, segment, low.share + part * (high.share - low.share));
    const slope = dot(middle.normal, along);
    if (Math.abs(slope) <= level) return middle;
    if (slope < 0) low = middle;
    else high = middle;
  }
  return low.distance < high.distance ? low : high;
}
