import { STEM } from '../../protocol/geometry/organs.js';
import { norm, scale, subtract, unit, type Vector } from '../../protocol/geometry/vector.js';
import { blend, bSplineWeights } from './splines.js';
import { addSegment, type SegmentShape } from './generalised-cylinder.js';
import type { ControlPoint, Sweep, Stroke } from './pen.js';
import { carried } from './pose.js';
import type { Sketch } from './sketch.js';

const MAX_STRIPS = 1000;

/** `type` is as in {(type): 1 and 2 are Hermite curves, 3 and 4 B-splines, and the even ones are closed. */
export const openSweep = (type: number, followsMoves: boolean): Sweep => ({
  isSpline: type >= 3,
  isLoop: type % 2 === 0,
  followsMoves,
});

/** A Hermite curve is drawn as it goes, and a B-spline when it is closed. */
export function addControlPoint(
  sketch: Sketch,
  point: ControlPoint,
  wanted: number,
  twists: boolean,
  stroke: Stroke,
): void {
  const { pen } = stroke;
  if (!pen.path) return;
  const strips = Math.max(1, Math.min(MAX_STRIPS, Math.trunc(wanted)));
  const before = pen.path.last;
  const end =
    before && !pen.path.isSpline ? draw(sketch, before.point, point, { strips, twists }, stroke) : point;
  pen.path = { ...pen.path, last: { point: end, strips, before } };
}

export function closeSweep(sketch: Sketch, twists: boolean, stroke: Stroke): void {
  const { path } = stroke.pen;
  stroke.pen.path = undefined;
  if (!path?.last?.before || !(path.isLoop || path.isSpline)) return;
  const points: ControlPoint[] = [];
  for (let link: Sweep['last'] = path.last; link; link = link.before) points.push(link.point);
  points.reverse();
  const { strips } = path.last;
  if (!path.isSpline) return void draw(sketch, path.last.point, points[0], { strips, twists }, stroke);

  // A B-spline is a Hermite curve through its knots, with the tangents that it has there.
  const knots = Array.from({ length: path.isLoop ? points.length + 1 : points.length - 2 }, (_, i) => {
    const own = [0, 1, 2].map((k) => points[(i + k) % points.length]);
    const tangent = scale(subtract(own[2].position, own[0].position), 0.5);
    const heading: Vector = norm(tangent) > 0 ? unit(tangent) : own[1].heading;
    const position = blend(
      own.map((point) => point.position),
      bSplineWeights(0).slice(0, 3),
    );
    return {
      tangent,
      point: { ...own[1], position, heading, left: carried(own[1].left, own[1].heading, heading) },
    };
  });
  for (let i = 1; i < knots.length; i++) {
    const tangents = [knots[i - 1].tangent, knots[i].tangent] as const;
    knots[i].point = draw(sketch, knots[i - 1].point, knots[i].point, { strips, twists, tangents }, stroke);
  }
}

function draw(
  sketch: Sketch,
  from: ControlPoint,
  to: ControlPoint,
  shape: SegmentShape,
  stroke: Stroke,
): ControlPoint {
  const { organ, end } = addSegment(sketch, from, to, shape, stroke);
  if (sketch.kindOf(organ) === STEM) {
    stroke.pen.stem = organ;
    stroke.pen.sweep = { start: from.position, end: to.position, radius: Math.max(from.radius, to.radius) };
  }
  return end;
}
