// Follows links from their poses to their trials, with their ends on straight lines. It finds the contacts that the
// move would need, and how much of it is safe.

import { distance, dot, subtract } from '../../../protocol/geometry/vector.js';
import { Part, type Skeleton } from '../statics/skeleton.js';
import { boxOf } from './box-tree.js';
import { boundsAround, type Collider, ownSegment, type Placing, sceneBounds } from './collider.js';
import type { ContactList } from './contact-list.js';
import { type Contact, leewayOf } from './contact.js';
import type { Envelope } from './envelope.js';
import { comesOutOf, reachOf } from './obstacle-contact.js';
import { approachAt, closestApproach, type Piece } from './pieces.js';
import {
  type Approach,
  between,
  pointOn,
  safeShare,
  type Segment,
  segmentOf,
  timeToClose,
} from './segments.js';
import { Feature, type Meeting, meetingOf, thickestOf } from './stem-pair.js';

/** An axis that is nearer than this has no side. */
const THROUGH_METRES = 1e-8;

export class Sweep {
  readonly added: Contact[] = [];
  readonly safeShares = new Map<Skeleton, number>();

  constructor(private readonly contacts: ContactList) {}

  pastCollider(envelope: Envelope, collider: Collider): void {
    const { skeleton } = envelope;
    const placings = [
      collider.motion?.(skeleton.pose.progress, false),
      collider.motion?.(skeleton.trial.progress, true),
    ];
    envelope.forEachIn(boxOf(sceneBounds(collider, placings)), (link) => {
      if (
        skeleton.is(link, Part.Fork) ||
        skeleton.isBuried[link] ||
        (collider.isGround && skeleton.isRoot[link])
      )
        return;
      const from = ownSegment(placings[0], segmentOf(skeleton.pose, link));
      const to = ownSegment(placings[1], segmentOf(skeleton.trial, link));
      collider.forEachPiece(boundsAround([...from, ...to], 1.1 * thickestOf(skeleton, link)), (index) =>
        this.pastPiece(skeleton, link, collider, index, [from, to], placings[1]),
      );
    });
  }

  pastStem(own: Skeleton, link: number, other: Skeleton, otherLink: number, mostReach: number): void {
    const [from, to] = [segmentOf(own.pose, link), segmentOf(own.trial, link)];
    const [otherFrom, otherTo] = [segmentOf(other.pose, otherLink), segmentOf(other.trial, otherLink)];
    const first = meetingOf(from, otherFrom);
    if (first.distance <= THROUGH_METRES) return;
    const reachAt = ({ share, otherShare }: Meeting): number =>
      Math.min(
        mostReach,
        own.radiusAt(link, share, own.trial.progress) +
          other.radiusAt(otherLink, otherShare, other.trial.progress),
      );
    const at = (share: number): [Segment, Segment] => [
      between(from, to, share),
      between(otherFrom, otherTo, share),
    ];
    const clearFor = (share: number, { normal }: Approach, floor: number): number => {
      const [ours, theirs] = at(share);
      let least = Infinity;
      for (let k = 0; k < 4; k++) {
        const [i, j] = [k >> 1, k & 1];
        const closing = dot(normal, subtract(subtract(otherTo[j], otherFrom[j]), subtract(to[i], from[i])));
        least = Math.min(least, timeToClose(dot(normal, subtract(ours[i], theirs[j])), closing, floor));
      }
      return least;
    };
    const safe = safeShare(reachAt(first), first, (share) => meetingOf(...at(share)), clearFor);
    this.limit(safe, own, other);

    const [ours, theirs] = at(safe);
    const meetings = [Feature.OwnEnd, Feature.OtherEnd, Feature.Sides].map((feature) =>
      meetingOf(ours, theirs, feature),
    );
    const gaps = meetings.map((meeting) => meeting.distance - reachAt(meeting));
    const leeway = leewayOf(reachAt(first));
    const sides = meetings[Feature.Sides];
    const isAtJoint =
      (sides.share === 0 && own.isJoined(link)) || (sides.otherShare === 0 && other.isJoined(otherLink));
    if (
      gaps[Feature.Sides] > Math.min(gaps[0], gaps[1]) - 0.1 * leeway ||
      (isAtJoint && gaps[Feature.Sides] > -leeway)
    )
      gaps[Feature.Sides] = Infinity;
    gaps.forEach((gap, feature) => {
      if (gap < leeway)
        this.note(this.contacts.withStem(own, link, other, otherLink, feature), meetings[feature].share);
    });
  }

  private pastPiece(
    skeleton: Skeleton,
    link: number,
    collider: Collider,
    index: number,
    [from, to]: [Segment, Segment],
    placing?: Placing,
  ): void {
    const piece = collider.piece(index);
    const radius = thickestOf(skeleton, link);
    const travel = Math.max(distance(from[0], to[0]), distance(from[1], to[1]));
    if (piece.nearest(pointOn(from, 0.5)).distance > distance(...from) / 2 + travel + 1.1 * radius) return;
    const gapOf = ({ share, distance: apart }: Approach): number =>
      apart - reachOf(skeleton, link, share, skeleton.trial.progress, piece, placing);
    const leeway = leewayOf(radius);
    const noteEnd = (segment: Segment): number => {
      const gap = gapOf(approachAt(piece, segment, 1));
      if (gap < leeway) this.note(this.contacts.withObstacle(skeleton, link, collider, index, true), 1);
      return gap;
    };
    // A half-space has no far side, and a stem that comes out of a solid has only its end in the open.
    const first = collider.isHalfSpace ? undefined : closestApproach(piece, from);
    if (!first || first.distance <= THROUGH_METRES || comesOutOf(collider, skeleton, link)) {
      if (!first || !collider.contains(from[1]))
        noteEnd(piece.triangle ? beforeCrossing(piece, from, to) : to);
      return;
    }
    const safe = safeShareOf(piece, first, from, to, radius);
    this.limit(safe, skeleton, collider.skeleton);
    const segment = between(from, to, safe);
    const [endGap, side] = [noteEnd(segment), closestApproach(piece, segment)];
    const sideGap = gapOf(side);
    const isAtJoint = side.share === 0 && skeleton.isJoined(link) && sideGap > -leeway;
    if (sideGap < Math.min(leeway, endGap - 0.1 * leeway) && !isAtJoint)
      this.note(this.contacts.withObstacle(skeleton, link, collider, index, false), side.share);
  }

  private note(contact: Contact | undefined, share: number): void {
    if (!contact) return;
    contact.share = share;
    this.added.push(contact);
  }

  private limit(safe: number, ...skeletons: (Skeleton | undefined)[]): void {
    if (safe === 1) return;
    for (const skeleton of skeletons)
      if (skeleton) this.safeShares.set(skeleton, Math.min(safe, this.safeShares.get(skeleton) ?? 1));
  }
}

function safeShareOf(piece: Piece, first: Approach, from: Segment, to: Segment, radius: number): number {
  const clearFor = (
    share: number,
    { share: along, distance: apart, normal }: Approach,
    floor: number,
  ): number => {
    const segment = between(from, to, share);
    const nearest = pointOn(segment, along);
    const timeOf = (k: number): number =>
      timeToClose(
        apart + dot(normal, subtract(segment[k], nearest)),
        dot(normal, subtract(from[k], to[k])),
        floor,
      );
    return Math.min(timeOf(0), timeOf(1));
  };
  return safeShare(radius, first, (share) => closestApproach(piece, between(from, to, share)), clearFor);
}

/** The link's end where it would come nearest to a triangle, which has no inside to catch it in. */
function beforeCrossing(piece: Piece, from: Segment, to: Segment): Segment {
  return between(from, to, closestApproach(piece, [from[1], to[1]]).share);
}
