import { Column } from '../../protocol/column.js';
import { RunError } from '../../protocol/failure.js';
import { MESH, type Organs, SPHERE } from '../../protocol/organs.js';
import { boundsOf, distance, isEmpty, unionOf, type Vector } from '../../protocol/vector.js';
import { counted, LIMITS } from '../limits.js';

/** A plant's organs, and what the environment need not know of them. */
export interface Drawing {
  organs: Organs;
  /** An index into the view's palette. */
  color: Uint16Array;
  /** The module of the word that drew the organ; ~index if it did so through the homomorphism. */
  origin: Int32Array;
  /** How many branches were open. */
  depth: Int32Array;
  /** For a stem: how many F and G its module's image has before it. */
  ordinal: Int32Array;
}

/** What the turtle draws with. A branch starts with a copy of its parent's. */
export interface Pen {
  /** A diameter; in pixels if `inPixels`. */
  width: number;
  inPixels: boolean;
  color: number;
  sides: number;
  /** The stem that carries what comes next, or -1. */
  stem: number;
  /** The stem whose end takes on the next width, or -1. */
  tapering: number;
  /** The last stretch drawn or felt. */
  sweep?: { start: Vector; end: Vector; radius: number };
}

/** Who is drawing an organ. */
export interface Stroke {
  pen: Pen;
  origin: number;
  depth: number;
  ordinal?: number;
}

/** A line given in pixels is as wide as it would be in a picture of this many. */
const PICTURE_PIXELS = 600;

/** Collects organs into columns. A mesh organ's vertices and triangles are added first, then the organ. */
export class Sketch {
  readonly vertices = new Column(Float32Array);
  readonly triangles = new Column(Uint32Array);
  readonly endRadius = new Column(Float32Array);
  private readonly kind = new Column(Uint8Array);
  private readonly shape = new Column(Uint8Array);
  private readonly parent = new Column(Int32Array);
  private readonly start = new Column(Float32Array);
  private readonly end = new Column(Float32Array);
  private readonly startRadius = new Column(Float32Array);
  private readonly sides = new Column(Uint8Array);
  private readonly firstTriangle = new Column(Uint32Array);
  private readonly color = new Column(Uint16Array);
  private readonly origin = new Column(Int32Array);
  private readonly depth = new Column(Int32Array);
  private readonly ordinal = new Column(Int32Array);
  private readonly inPixels = new Column(Int32Array);
  private impliedTriangles = 0;

  constructor() {
    this.firstTriangle.push(0);
  }

  get count(): number {
    return this.kind.length;
  }

  get vertexCount(): number {
    return this.vertices.length / 3;
  }

  add(
    kind: number,
    shape: number,
    start: Vector,
    end: Vector,
    radius: number,
    { pen, origin, depth, ordinal = 0 }: Stroke,
  ): number {
    this.kind.push(kind);
    this.shape.push(shape);
    this.parent.push(pen.stem);
    this.start.push3(start[0], start[1], start[2]);
    this.end.push3(end[0], end[1], end[2]);
    this.startRadius.push(radius);
    this.endRadius.push(radius);
    this.sides.push(pen.sides);
    this.firstTriangle.push(this.triangles.length / 3);
    this.color.push(Math.max(0, pen.color));
    this.origin.push(origin);
    this.depth.push(depth);
    this.ordinal.push(ordinal);
    if (shape !== MESH) this.impliedTriangles += pen.sides * (shape === SPHERE ? pen.sides : 2);
    this.checkLimits();
    return this.count - 1;
  }

  /** The organ's radii are in pixels until the drawing's size is known. */
  markInPixels(organ: number): void {
    this.inPixels.push(organ);
  }

  finish(): Drawing {
    const organs: Organs = {
      kind: this.kind.view(),
      shape: this.shape.view(),
      parent: this.parent.view(),
      start: this.start.view(),
      end: this.end.view(),
      startRadius: this.startRadius.view(),
      endRadius: this.endRadius.view(),
      sides: this.sides.view(),
      firstTriangle: this.firstTriangle.view(),
      vertices: this.vertices.view(),
      triangles: this.triangles.view(),
    };
    const bounds = unionOf([organs.start, organs.end, organs.vertices].map((points) => boundsOf(points)));
    const size = isEmpty(bounds) ? 0 : distance(bounds.min, bounds.max);
    if (!Number.isFinite(size)) throw new RunError('model', 'the turtle went infinitely far');
    for (const organ of this.inPixels.view()) {
      organs.startRadius[organ] *= size / PICTURE_PIXELS;
      organs.endRadius[organ] *= size / PICTURE_PIXELS;
    }
    return {
      organs,
      color: this.color.view(),
      origin: this.origin.view(),
      depth: this.depth.view(),
      ordinal: this.ordinal.view(),
    };
  }

  private checkLimits(): void {
    const tooMany = this.count > LIMITS.organs;
    if (!tooMany && this.triangles.length / 3 + this.impliedTriangles <= LIMITS.triangles) return;
    const limit = tooMany ? `${counted(LIMITS.organs)} organs` : `${counted(LIMITS.triangles)} triangles`;
    throw new RunError(
      'limit',
      `the drawing is past the limit of ${limit}`,
      undefined,
      'take fewer --steps; --out - needs no drawing',
    );
  }
}
