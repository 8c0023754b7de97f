import { Column, setVector } from '../common/column.js';
import { MESH, type Organs, SPHERE, TUBE } from './organs.js';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  norm,
  perpendicular,
  subtract,
  unit,
  vectorAt,
} from './vector.js';
import type { Vector } from './vector.js';

export interface Mesh {
  vertices: Float32Array;
  triangles: Uint32Array;
}

/** Triangles in groups: an organ's, or those of one face of a mesh file. */
export interface GroupedMesh extends Mesh {
  /** Group i owns the triangles from firstTriangle[i] up to firstTriangle[i + 1]. */
  firstTriangle: Uint32Array;
}

export const asOneGroup = ({ vertices, triangles }: Mesh): GroupedMesh => ({
  vertices,
  triangles,
  firstTriangle: Uint32Array.of(0, triangles.length / 3),
});

/** Tubes that bend by less than this cosine share their ring, so that the joint has no crack. */
const SMOOTH_JOINT_COSINE = 0.7;

/**
 * The triangles of all organs: the one surface that casts shade, is drawn and is exported.
 * The organs' own vertices come first and keep their numbers.
 */
export function tessellate(organs: Organs): GroupedMesh {
  const count = organs.kind.length;
  if (organs.shape.every((shape) => shape === MESH)) {
    return { vertices: organs.vertices, triangles: organs.triangles, firstTriangle: organs.firstTriangle };
  }
  const builder = new SurfaceBuilder(organs);
  const firstTriangle = new Uint32Array(count + 1);
  for (let organ = 0; organ < count; organ++) {
    if (organs.shape[organ] === TUBE) builder.addTube(organ);
    else if (organs.shape[organ] === SPHERE) builder.addSphere(organ);
    else builder.addMesh(organ);
    firstTriangle[organ + 1] = builder.triangles.length / 3;
  }
  return { vertices: builder.vertices.view(), triangles: builder.triangles.view(), firstTriangle };
}

/** By the number of sides: the cosine and the sine of each corner's angle. */
const CIRCLES: (Float64Array | undefined)[] = [];

const circleOf = (sides: number): Float64Array =>
  Float64Array.from({ length: 2 * sides }, (_, i) =>
    (i % 2 === 0 ? Math.cos : Math.sin)((2 * Math.PI * (i >> 1)) / sides),
  );

class SurfaceBuilder {
  readonly vertices: Column<Float32Array>;
  readonly triangles: Column<Uint32Array>;
  /** For each tube: the tube that continues it, or -1. */
  private readonly continuation: Int32Array;
  /** For each tube: the axis of its end ring and the direction of that ring's first vertex. */
  private readonly ringAxis: Float32Array;
  private readonly ringSide: Float32Array;

  constructor(private readonly organs: Organs) {
    const count = organs.kind.length;
    this.vertices = new Column(Float32Array, organs.vertices.length + 24 * count);
    this.vertices.extend(organs.vertices.length);
    this.vertices.data.set(organs.vertices);
    this.triangles = new Column(Uint32Array, organs.triangles.length + 24 * count);
    this.ringAxis = new Float32Array(3 * count);
    this.ringSide = new Float32Array(3 * count);
    this.continuation = this.findContinuations();
  }

  addMesh(organ: number): void {
    const { firstTriangle, triangles } = this.organs;
    for (let at = 3 * firstTriangle[organ]; at < 3 * firstTriangle[organ + 1]; at += 3) {
      this.addTriangle(triangles[at], triangles[at + 1], triangles[at + 2]);
    }
  }

  addTube(organ: number): void {
    const { organs } = this;
    const direction = this.direction(organ);
    const parent = organs.parent[organ];
    const next = this.continuation[organ];
    const joined = parent >= 0 && this.continuation[parent] === organ;
    const startAxis = joined ? vectorAt(this.ringAxis, parent) : direction;
    const startSide = joined ? vectorAt(this.ringSide, parent) : perpendicular(direction);
    const endAxis = next < 0 ? direction : unit(add(direction, this.direction(next)));
    const endSide = unit(addScaled(startSide, endAxis, -dot(startSide, endAxis)));
    setVector(this.ringAxis, organ, endAxis);
    setVector(this.ringSide, organ, endSide);
    if (norm(direction) === 0 || organs.startRadius[organ] + organs.endRadius[organ] === 0) return;

    // A prism with the circle's perimeter has the cylinder's area, and on average its shadow.
    const sides = organs.sides[organ];
    const widen = Math.PI / sides / Math.sin(Math.PI / sides);
    const start = vectorAt(organs.start, organ);
    const bottom = this.addRing(start, startAxis, startSide, widen * organs.startRadius[organ], sides);
    const top = this.addRing(
      vectorAt(organs.end, organ),
      endAxis,
      endSide,
      widen * organs.endRadius[organ],
      sides,
    );
    this.joinRings(bottom, top, sides);
    if (next < 0) for (let i = 2; i < sides; i++) this.addTriangle(top, top + i - 1, top + i);
  }

  addSphere(organ: number): void {
    const centre = vectorAt(this.organs.start, organ);
    const radius = this.organs.startRadius[organ];
    if (radius === 0) return;
    const sides = this.organs.sides[organ];
    const bands = Math.ceil(sides / 2);
    const up: Vector = [0, 1, 0];
    const south = this.addRing(addScaled(centre, up, -radius), up, [1, 0, 0], 0, 1);
    let ring = south;
    for (let band = 1; band < bands; band++) {
      const latitude = Math.PI * (band / bands - 0.5);
      const middle = addScaled(centre, up, radius * Math.sin(latitude));
      const next = this.addRing(middle, up, [1, 0, 0], radius * Math.cos(latitude), sides);
      if (band > 1) this.joinRings(ring, next, sides);
      else for (let i = 0; i < sides; i++) this.addTriangle(south, next + ((i + 1) % sides), next + i);
      ring = next;
    }
    const north = this.addRing(addScaled(centre, up, radius), up, [1, 0, 0], 0, 1);
    for (let i = 0; i < sides; i++) this.addTriangle(north, ring + i, ring + ((i + 1) % sides));
  }

  private direction(organ: number): Vector {
    return unit(subtract(vectorAt(this.organs.end, organ), vectorAt(this.organs.start, organ)));
  }

  /** Of the tubes that start where their parent ends, the one that is most nearly in line with it. */
  private findContinuations(): Int32Array {
    const { shape, parent, start, end } = this.organs;
    const continuation = new Int32Array(shape.length).fill(-1);
    const bestCosine = new Float32Array(shape.length).fill(SMOOTH_JOINT_COSINE);
    for (let organ = 0; organ < shape.length; organ++) {
      const below = parent[organ];
      if (shape[organ] !== TUBE || below < 0 || shape[below] !== TUBE) continue;
      if (distance(vectorAt(start, organ), vectorAt(end, below)) > 0) continue;
      const cosine = dot(this.direction(organ), this.direction(below));
      if (cosine <= bestCosine[below]) continue;
      bestCosine[below] = cosine;
      continuation[below] = organ;
    }
    return continuation;
  }

  private addRing(centre: Vector, axis: Vector, side: Vector, radius: number, sides: number): number {
    const first = this.vertices.extend(3 * sides);
    const { data } = this.vertices;
    const other = cross(axis, side);
    const circle = (CIRCLES[sides] ??= circleOf(sides));
    for (let i = 0; i < sides; i++) {
      for (let k = 0; k < 3; k++)
        data[first + 3 * i + k] =
          centre[k] + radius * (circle[2 * i] * side[k] + circle[2 * i + 1] * other[k]);
    }
    return first / 3;
  }

  private addTriangle(a: number, b: number, c: number): void {
    const at = this.triangles.extend(3);
    const { data } = this.triangles;
    data[at] = a;
    data[at + 1] = b;
    data[at + 2] = c;
  }

  private joinRings(bottom: number, top: number, sides: number): void {
    for (let i = 0; i < sides; i++) {
      const j = (i + 1) % sides;
      this.addTriangle(bottom + i, bottom + j, top + j);
      this.addTriangle(bottom + i, top + j, top + i);
    }
  }
}
