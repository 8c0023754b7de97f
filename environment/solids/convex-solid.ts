import type { Body } from 'cannon-es';
import {
  type Bounds,
  distance,
  dot,
  mix,
  subtract,
  toVector,
  type Vector,
} from '../../protocol/geometry/vector.js';
import { signedDistance } from '../shapes/distance.js';
import type { Convex } from '../shapes/form.js';
import type { Physics } from './physics.js';
import {
  type Contact,
  firstEntry,
  type Interval,
  mayReach,
  SKIN_METRES,
  slopeOf,
  type Solid,
} from './solid.js';

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const RESOLUTION_METRES = 1e-7;
/** Where a stem's axis enters, the narrowphase is asked from this far outside. */
const STAND_OFF_METRES = 1e-4;
/** The answer for most stems. V8 would convert the whole numbers of a fresh one every time. */
const WHOLLY: readonly Interval[] = [[0, 1]];

/**
 * A primitive. The distance from a convex shape has one minimum along a segment, so a search finds where
 * a stem comes closest however long it is and however thin the shape; cannon-es gives the contact there.
 */
export class ConvexSolid implements Solid {
  readonly bounds: Bounds;
  readonly body: Body;

  constructor(
    private readonly form: Convex,
    private readonly physics: Physics,
  ) {
    this.body = physics.add(form);
    this.body.updateAABB();
    this.bounds = { min: toVector(this.body.aabb.lowerBound), max: toVector(this.body.aabb.upperBound) };
  }

  inside(start: Vector, end: Vector): readonly Interval[] {
    if (!mayReach(this.bounds, start, end, SKIN_METRES)) return [];
    const startsInside = this.distance(start) <= SKIN_METRES;
    const endsInside = this.distance(end) <= SKIN_METRES;
    if (startsInside && endsInside) return WHOLLY;
    if (this.distance(mix(start, end, 0.5)) > distance(start, end) / 2 + SKIN_METRES) return [];
    const deepest = this.closestShare(start, end);
    if (this.distance(mix(start, end, deepest)) > SKIN_METRES) return [];
    return [
      [
        startsInside ? 0 : this.crossing(start, end, deepest, 0, 0),
        endsInside ? 1 : this.crossing(start, end, deepest, 1, 0),
      ],
    ];
  }

  touch(start: Vector, end: Vector, radius: number): Contact | undefined {
    if (this.distance(mix(start, end, 0.5)) > radius + distance(start, end) / 2) return undefined;
    const share = this.closestShare(start, end);
    const closest = mix(start, end, share);
    const gap = this.distance(closest);
    if (gap >= radius) return undefined;

    if (gap > SKIN_METRES) return this.contactAt(closest, radius);
    // The axis itself is inside. The normal is that of the side by which it came in.
    const depth = radius - gap;
    if (this.distance(start) <= STAND_OFF_METRES) return { normal: slopeOf(this, start), depth };
    const entry = mix(start, end, this.crossing(start, end, share, 0, STAND_OFF_METRES));
    return { normal: this.contactAt(entry, 2 * STAND_OFF_METRES).normal, depth };
  }

  /** Of a sphere whose centre is outside. */
  private contactAt(centre: Vector, radius: number): Contact {
    const gap = this.distance(centre);
    // The narrowphase gives the first corner or edge that a sphere reaches, so the sphere reaches no further than it must.
    const reach = Math.min(radius, gap + STAND_OFF_METRES);
    const contact = this.physics.sphereContact(this.body, centre, reach);
    // Near a rim it may still meet a corner of the prism, which the true shape does not have.
    const isTrue = contact && Math.abs(reach - contact.depth - gap) < RESOLUTION_METRES;
    return isTrue
      ? { normal: contact.normal, depth: contact.depth + radius - reach }
      : { normal: slopeOf(this, centre), depth: radius - gap };
  }

  distance(point: Vector): number {
    const { primitive, frame } = this.form;
    const offset = subtract(point, frame[3]);
    return signedDistance(primitive, [dot(offset, frame[0]), dot(offset, frame[1]), dot(offset, frame[2])]);
  }

  entry(start: Vector, end: Vector): number | undefined {
    return firstEntry(this.inside(start, end));
  }

  /** A golden-section search. */
  private closestShare(start: Vector, end: Vector): number {
    const at = (share: number): number => this.distance(mix(start, end, share));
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
      if (this.distance(mix(start, end, middle)) <= level) inner = middle;
      else outer = middle;
    }
    return inner;
  }
}
