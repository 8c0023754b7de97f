import type { Body } from 'cannon-es';
import {
  addScaled,
  type Bounds,
  distance,
  mix,
  norm,
  subtract,
  unit,
  type Vector,
} from '../../protocol/vector.js';
import { signedDistance } from '../shapes/distance.js';
import type { Primitive } from '../shapes/shape.js';
import { type Physics, toVector } from './physics.js';
import { type Contact, type Interval, SKIN_METRES, type Solid } from './solid.js';

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const RESOLUTION_METRES = 1e-7;
/** Where a stem's axis enters, the narrowphase is asked from this far outside. */
const STAND_OFF_METRES = 1e-4;

/**
 * A primitive. The distance from a convex shape has one minimum along a segment, so a search finds where
 * a stem comes closest however long it is and however thin the shape; cannon-es gives the contact there.
 */
export class ConvexSolid implements Solid {
  readonly bounds: Bounds;
  private readonly body: Body;

  constructor(
    private readonly shape: Primitive,
    private readonly physics: Physics,
  ) {
    this.body = physics.add(shape);
    this.body.updateAABB();
    this.bounds = { min: toVector(this.body.aabb.lowerBound), max: toVector(this.body.aabb.upperBound) };
  }

  inside(start: Vector, end: Vector): Interval[] {
    const startsInside = this.distanceAt(start) <= SKIN_METRES;
    const endsInside = this.distanceAt(end) <= SKIN_METRES;
    if (startsInside && endsInside) return [[0, 1]];
    const deepest = this.closestShare(start, end);
    if (this.distanceAt(mix(start, end, deepest)) > SKIN_METRES) return [];
    return [
      [
        startsInside ? 0 : this.crossing(start, end, deepest, 0, 0),
        endsInside ? 1 : this.crossing(start, end, deepest, 1, 0),
      ],
    ];
  }

  touch(start: Vector, end: Vector, radius: number): Contact | undefined {
    if (this.distanceAt(mix(start, end, 0.5)) > radius + distance(start, end) / 2) return undefined;
    const share = this.closestShare(start, end);
    const closest = mix(start, end, share);
    const gap = this.distanceAt(closest);
    if (gap >= radius) return undefined;

    const depth = radius - gap;
    if (gap > SKIN_METRES)
      return this.physics.sphereContact(this.body, closest, radius) ?? { normal: this.slope(closest), depth };
    // The axis itself is inside. The normal is that of the side by which it came in.
    if (this.distanceAt(start) <= STAND_OFF_METRES) return { normal: this.slope(start), depth };
    const entry = mix(start, end, this.crossing(start, end, share, 0, STAND_OFF_METRES));
    const contact = this.physics.sphereContact(this.body, entry, 2 * STAND_OFF_METRES);
    return { normal: contact?.normal ?? this.slope(entry), depth };
  }

  private distanceAt(point: Vector): number {
    return signedDistance(this.shape, subtract(point, this.shape.at));
  }

  /** The way out, for a point that the narrowphase cannot place. */
  private slope(point: Vector): Vector {
    const along = (axis: Vector): number =>
      this.distanceAt(addScaled(point, axis, SKIN_METRES)) -
      this.distanceAt(addScaled(point, axis, -SKIN_METRES));
    const slope: Vector = [along([1, 0, 0]), along([0, 1, 0]), along([0, 0, 1])];
    return norm(slope) > 0 ? unit(slope) : [1, 0, 0];
  }

  /** A golden-section search. */
  private closestShare(start: Vector, end: Vector): number {
    const at = (share: number): number => this.distanceAt(mix(start, end, share));
    const resolution = Math.max(RESOLUTION_METRES / distance(start, end), 1e-12);
    let [low, high, left, right] = [0, 1, 1 - GOLDEN, GOLDEN];
    let [atLeft, atRight] = [at(left), at(right)];
    while (high - low > resolution) {
      if (atLeft < atRight) {
        [high, right, atRight] = [right, left, atLeft];
        atLeft = at((left = high - GOLDEN * (high - low)));
      } else {
        [low, left, atLeft] = [left, right, atRight];
        atRight = at((right = low + GOLDEN * (high - low)));
      }
    }
    return (low + high) / 2;
  }

  /** The last share on the way from `inner` to `outer` whose distance is at most `level`. */
  private crossing(start: Vector, end: Vector, inner: number, outer: number, level: number): number {
    const resolution = Math.max(RESOLUTION_METRES / distance(start, end), 1e-12);
    while (Math.abs(outer - inner) > resolution) {
      const middle = (inner + outer) / 2;
      if (this.distanceAt(mix(start, end, middle)) <= level) inner = middle;
      else outer = middle;
    }
    return inner;
  }
}
