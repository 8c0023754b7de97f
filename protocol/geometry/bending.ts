import { setVector } from '../common/column.js';
import { MESH, type Organs, STEM } from './organs.js';
import { type Quaternion, quaternionAt, rotate } from './quaternion.js';
import { add, addScaled, dot, mix, scale, subtract, type Vector, vectorAt } from './vector.js';

/**
 * A drawn plant with each organ turned: a stem about its base, and anything else about the end of the stem that
 * carries it. Both processes work the shape out with this, from the same numbers, so there is one geometry.
 */
export class Bending {
  /** Where each organ's pivot has gone. */
  private readonly pivots: Float64Array;

  /** `turns` has a quaternion for each organ, from its drawn direction to its real one. */
  constructor(
    private readonly drawn: Organs,
    readonly turns: Float64Array,
  ) {
    this.pivots = new Float64Array(3 * drawn.kind.length);
    for (let organ = 0; organ < drawn.kind.length; organ++)
      setVector(this.pivots, organ, this.point(drawn.parent[organ], this.drawnPivot(organ)));
  }

  /** A drawn point that moves with this organ; with -1 it stays. */
  point(organ: number, drawn: Vector): Vector {
    if (organ < 0) return drawn;
    return add(this.pivot(organ), rotate(this.turn(organ), subtract(drawn, this.drawnPivot(organ))));
  }

  direction(organ: number, drawn: Vector): Vector {
    return organ < 0 ? drawn : rotate(this.turn(organ), drawn);
  }

  pivot(organ: number): Vector {
    return vectorAt(this.pivots, organ);
  }

  /** They have no tissue, so that nobody bends them again. */
  organs(): Organs {
    const { kind, shape, firstTriangle, triangles } = this.drawn;
    const start = new Float32Array(3 * kind.length);
    const end = new Float32Array(3 * kind.length);
    const vertices = new Float32Array(this.drawn.vertices.length);
    const isMoved = new Uint8Array(vertices.length / 3);
    for (let organ = 0; organ < kind.length; organ++) {
      setVector(start, organ, this.point(organ, vectorAt(this.drawn.start, organ)));
      setVector(end, organ, this.point(organ, vectorAt(this.drawn.end, organ)));
      if (shape[organ] !== MESH) continue;
      for (let corner = 3 * firstTriangle[organ]; corner < 3 * firstTriangle[organ + 1]; corner++) {
        const vertex = triangles[corner];
        if (isMoved[vertex]) continue;
        isMoved[vertex] = 1;
        const drawn = vectorAt(this.drawn.vertices, vertex);
        setVector(
          vertices,
          vertex,
          kind[organ] === STEM ? this.onSweptStem(organ, drawn) : this.point(organ, drawn),
        );
      }
    }
    const bent = { ...this.drawn, start, end, vertices };
    for (const column of ['orientation', 'tissue', 'tissues'] as const) delete bent[column];
    return bent;
  }

  /** A generalised cylinder's first ring turns with its parent and its last with itself, so that no crack opens. */
  private onSweptStem(stem: number, drawn: Vector): Vector {
    const base = this.drawnPivot(stem);
    const [chord, offset] = [subtract(vectorAt(this.drawn.end, stem), base), subtract(drawn, base)];
    const share = Math.max(0, Math.min(1, dot(offset, chord) / dot(chord, chord) || 0));
    const across = addScaled(offset, chord, -share);
    const turned = mix(this.direction(this.drawn.parent[stem], across), this.direction(stem, across), share);
    return add(add(this.pivot(stem), this.direction(stem, scale(chord, share))), turned);
  }

  private turn(organ: number): Quaternion {
    return quaternionAt(this.turns, organ);
  }

  drawnPivot(organ: number): Vector {
    const { kind, parent, start, end } = this.drawn;
    return kind[organ] === STEM || parent[organ] < 0 ? vectorAt(start, organ) : vectorAt(end, parent[organ]);
  }
}
