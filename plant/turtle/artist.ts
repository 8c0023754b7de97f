import { LEAF, OTHER, SPHERE, STEM, TUBE } from '../../protocol/organs.js';
import type { Vector } from '../../protocol/vector.js';
import type { View } from '../view/view.js';
import { DEFAULT_LEAF, disc } from './leaf-shapes.js';
import { addPolygon } from './polygon.js';
import { Pose } from './pose.js';
import { type Pen, Sketch, type Stroke } from './sketch.js';
import { addSurface } from './surfaces.js';

const DISC = disc(24);
const LEAST_SPHERE_SIDES = 10;
const [LEAST_SIDES, MOST_SIDES] = [3, 64];

export const clampedSides = (sides: number): number =>
  Math.max(LEAST_SIDES, Math.min(MOST_SIDES, Math.trunc(sides)));

/** The half of the turtle that draws. A turtle that only answers ?P has none. */
export class Artist implements Stroke {
  readonly sketch = new Sketch();
  pen: Pen;
  /** The module being read, as in Drawing. */
  origin = 0;
  ordinal = 0;
  private readonly pens: Pen[] = [];
  /** The open polygons, the innermost last. */
  private readonly polygons: { outline: Vector[]; origin: number }[] = [];

  constructor(
    private readonly view: View,
    private readonly pose: Pose,
  ) {
    const { width, color, sides, widthInPixels = true } = view;
    this.pen = {
      width,
      inPixels: widthInPixels,
      color,
      sides: clampedSides(sides),
      stem: -1,
      tapering: -1,
      sweep: undefined,
    };
  }

  get depth(): number {
    return this.pens.length;
  }

  get radius(): number {
    return (Math.abs(this.pen.width) * (this.pen.inPixels ? 1 : this.pose.scale)) / 2;
  }

  push(): void {
    this.pens.push(this.pen);
    this.pen = { ...this.pen, tapering: -1 };
  }

  pop(): void {
    this.pen = this.pens.pop() ?? this.pen;
  }

  setWidth(width: number): void {
    const { pen } = this;
    pen.width = width;
    // Where no line style is given, a width that the model states is a length like any other.
    pen.inPixels = this.view.widthInPixels ?? false;
    if (pen.tapering >= 0) this.sketch.setEndRadius(pen.tapering, this.radius);
  }

  changeWidth(steps: number): void {
    if (this.view.widthStep !== 0) this.setWidth(Math.max(0, this.pen.width + steps * this.view.widthStep));
  }

  /** Called after the turtle has moved from `start`. `letter` is F, f, G or g. */
  moved(letter: string, start: Vector): void {
    const { pen, pose } = this;
    const end = pose.position;
    const outlines = this.polygons.length > 0 && (letter === 'F' || letter === 'f');
    pen.tapering = -1;
    if (outlines) return this.addCorner();
    if (letter === 'f') return;
    pen.sweep = { start, end, radius: this.radius };
    if (letter === 'g') return;
    pen.stem = this.sketch.add(STEM, TUBE, start, end, this.radius, this);
    if (pen.inPixels) this.sketch.markInPixels(pen.stem);
    if (this.view.tapered && (this.view.widthInPixels !== undefined || !pen.inPixels))
      pen.tapering = pen.stem;
  }

  openPolygon(): void {
    this.polygons.push({ outline: [], origin: this.origin });
  }

  addCorner(): void {
    this.polygons.at(-1)?.outline.push(this.pose.position);
  }

  closePolygon(): void {
    const polygon = this.polygons.pop();
    if (polygon)
      addPolygon(this.sketch, polygon.outline, { pen: this.pen, origin: polygon.origin, depth: this.depth });
  }

  /** Without a diameter, the line's. */
  sphere(diameter?: number): void {
    const { pen, pose } = this;
    const radius = diameter === undefined ? this.radius : Math.abs(diameter * pose.scale) / 2;
    const stroke = {
      pen: { ...pen, sides: Math.max(pen.sides, LEAST_SPHERE_SIDES) },
      origin: this.origin,
      depth: this.depth,
    };
    const organ = this.sketch.add(OTHER, SPHERE, pose.position, pose.position, radius, stroke);
    if (diameter === undefined && pen.inPixels) this.sketch.markInPixels(organ);
  }

  /** In the turtle's plane, or in that of the screen, which faces +z. */
  disc(diameter: number, facesScreen: boolean, isRing: boolean): void {
    let { pose } = this;
    if (facesScreen) {
      pose = new Pose(pose.scale);
      pose.position = this.pose.position;
    }
    const line = this.pen.inPixels ? diameter / 10 : this.pen.width;
    const shape = isRing ? disc(24, Math.max(0, (diameter - line) / (diameter + line)) || 0) : DISC;
    const size = isRing ? diameter + line : diameter;
    addSurface(this.sketch, facesScreen ? OTHER : LEAF, shape, pose, [size, size, size], this);
  }

  surface(letter: string, size: Vector): void {
    const surface = this.view.surfaces.get(letter) ?? DEFAULT_LEAF;
    addSurface(this.sketch, LEAF, surface, this.pose, size, this);
  }
}
