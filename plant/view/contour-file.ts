import { distance, type Vector } from '../../protocol/geometry/vector.js';
import type { SourceFile } from '../text/source.js';
import { DataFile } from './data-file.js';
import { clampedSplinePoint, splinePoint } from '../drawing/splines.js';

/** cpfg measures a curve along this many chords, and its words show that. */
const CHORDS = 99;
const MAX_MULTIPLICITY = 4;

/** A spline: the section of a generalised cylinder, or a curve for curveX and its like. */
export class Contour {
  /** The length up to the end of each chord. */
  private readonly lengths = [0];
  private readonly sections: (Vector[] | undefined)[] = [];

  constructor(
    private readonly points: readonly Vector[],
    readonly closed: boolean,
    private readonly throughEnds: boolean,
  ) {
    for (let i = 1; i <= CHORDS; i++)
      this.lengths.push(this.lengths[i - 1] + distance(this.at((i - 1) / CHORDS), this.at(i / CHORDS)));
  }

  get length(): number {
    return this.lengths[CHORDS];
  }

  /** The ends of this many sides of equal length. */
  section(sides: number): Vector[] {
    return (this.sections[sides] ??= Array.from({ length: sides + 1 }, (_, i) => this.along(i / sides)));
  }

  /** At a share of the spline's parameter. */
  private at(share: number): Vector {
    return this.throughEnds
      ? clampedSplinePoint(this.points, share)
      : splinePoint(this.points, this.closed, share);
  }

  /** At a share of its length. */
  along(share: number): Vector {
    const { lengths } = this;
    const wanted = Math.max(0, Math.min(1, share)) * this.length;
    let chord = 0;
    while (chord < CHORDS - 1 && lengths[chord + 1] <= wanted) chord++;
    return this.at(
      (chord + ((wanted - lengths[chord]) / (lengths[chord + 1] - lengths[chord]) || 0)) / CHORDS,
    );
  }
}

/** Every version of the contour editor's format. */
export function readContour(file: SourceFile): Contour {
  const data = new DataFile(file);
  const header = /^(?:cver|\d)/i.test(data.peek()) ? data.line('the header') : '';
  const isOldest = /^\d/.test(header);
  const fields = data.fields();
  const count = parseInt(isOldest ? header : (fields.get('points') ?? ''));
  if (!(count >= 2)) throw data.fault('a contour needs a line "points: n"');
  const points: Vector[] = [];
  for (let i = 0; i < count; i++) {
    const [x, y, z = 0, multiplicity = 1] = data.numbers(2, "a point's coordinates");
    for (let k = 0; k < Math.max(1, Math.min(MAX_MULTIPLICITY, multiplicity)); k++) points.push([x, y, z]);
  }
  const type =
    (isOldest ? header.split(/\s+/)[2] : (data.fields().get('type') ?? fields.get('type')))?.toLowerCase() ??
    '';
  const closed = type.startsWith('c');
  if (!closed && points.length < 4) throw data.fault('an open contour needs at least 4 points');
  return new Contour(points, closed, type === 'oe');
}
