import {
  BufferAttribute,
  BufferGeometry,
  type Color,
  CylinderGeometry,
  DoubleSide,
  Group,
  InstancedBufferAttribute,
  InstancedMesh,
  type Intersection,
  Matrix4,
  Mesh,
  MeshLambertMaterial,
  Quaternion,
  SphereGeometry,
  type Texture,
  Vector3,
} from 'three';
import { SPHERE, TUBE } from '../../../../protocol/geometry/organs.js';
import type { Mesh as Triangles } from '../../../../protocol/geometry/tessellate.js';
import type { Batch, PlantPart } from '../../wire.js';

export interface Skin {
  map: Texture;
  modulates: boolean;
}

/** Writes an organ's colour, in linear light, at `at`. */
export type Painter = (organ: number, colors: Float32Array, at: number) => void;

interface Drawn {
  mesh: Mesh<BufferGeometry, MeshLambertMaterial>;
  /** Of each instance, or else of each vertex. */
  organs: Uint32Array;
  colors: BufferAttribute;
  skin?: Skin;
}

const UP = new Vector3(0, 1, 0);
/** The sides of a tube: among the thickest of its plant, and among the others. */
const [THICK_SIDES, THIN_SIDES] = [12, 4];
const THICK_SHARE = 0.25;
const MOST_THICK = 20_000;

export function geometryOf({ vertices, triangles }: Triangles): BufferGeometry {
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(vertices, 3));
  geometry.setIndex(new BufferAttribute(triangles, 1)).computeVertexNormals();
  return geometry;
}

/** A plant in a few draw calls: its tubes, its spheres and each shape of leaf are instances. */
export class PlantObject extends Group {
  private readonly drawn: Drawn[] = [];

  constructor(
    readonly part: PlantPart,
    private readonly skins: readonly Skin[],
  ) {
    super();
    const { shape, startRadius, texture } = part;
    const thick = THICK_SHARE * startRadius.reduce((a, b) => Math.max(a, b), 0);
    const groups = new Map<number, number[]>();
    for (let organ = 0, thickCount = 0; organ < shape.length; organ++) {
      if (shape[organ] !== TUBE && shape[organ] !== SPHERE) continue;
      const sides =
        shape[organ] === SPHERE
          ? 0
          : startRadius[organ] >= thick && thickCount++ < MOST_THICK
            ? THICK_SIDES
            : THIN_SIDES;
      const key = 16 * (texture?.[organ] ?? 0) + sides;
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)?.push(organ);
    }
    for (const [key, organs] of groups) this.addRound(Uint32Array.from(organs), key % 16, key >> 4);
    for (const batch of part.batches) this.addBatch(batch);
  }

  /** Textures show only with the plant's own colours. */
  paint(painter: Painter, isMaterial: boolean): void {
    for (const { mesh, organs, colors, skin } of this.drawn) {
      const values = colors.array as Float32Array;
      if (isMaterial && skin && !skin.modulates) values.fill(1);
      else organs.forEach((organ, i) => painter(organ, values, 3 * i));
      mesh.material.map = (isMaterial && skin?.map) || null;
      colors.needsUpdate = mesh.material.needsUpdate = true;
    }
  }

  highlight(organ: number, color: Color): void {
    for (const { organs, colors } of this.drawn)
      organs.forEach((own, i) => own === organ && color.toArray(colors.array, 3 * i));
  }

  organAt({ object, instanceId, face }: Intersection): number | undefined {
    return this.drawn.find(({ mesh }) => mesh === object)?.organs[instanceId ?? face?.a ?? -1];
  }

  private addRound(organs: Uint32Array, sides: number, texture: number): void {
    const { start, end, startRadius, endRadius } = this.part;
    const geometry =
      sides === 0
        ? new SphereGeometry(1, 12, 8)
        : new CylinderGeometry(1, 1, 1, sides, 1, sides === THIN_SIDES).translate(0, 0.5, 0);
    const mesh = this.addInstances(geometry, organs, texture);
    const tapers = new Float32Array(2 * organs.length);
    const [base, axis, size, turn, matrix] = [
      new Vector3(),
      new Vector3(),
      new Vector3(),
      new Quaternion(),
      new Matrix4(),
    ];
    organs.forEach((organ, i) => {
      const radius = Math.max(startRadius[organ], endRadius[organ]);
      axis.fromArray(end, 3 * organ).sub(base.fromArray(start, 3 * organ));
      size.set(radius, sides === 0 ? radius : axis.length(), radius);
      if (axis.lengthSq() > 0) turn.setFromUnitVectors(UP, axis.normalize());
      mesh.setMatrixAt(i, matrix.compose(base, turn, size));
      tapers[2 * i] = startRadius[organ] / (radius || 1);
      tapers[2 * i + 1] = endRadius[organ] / (radius || 1);
    });
    if (sides === 0) return;
    geometry.setAttribute('taper', new InstancedBufferAttribute(tapers, 2));
    mesh.material.onBeforeCompile = (shader) => {
      const tapered = '#include <begin_vertex>\ntransformed.xz *= mix(taper.x, taper.y, position.y);';
      shader.vertexShader = `attribute vec2 taper;\n${shader.vertexShader.replace('#include <begin_vertex>', tapered)}`;
    };
  }

  private addBatch(batch: Batch): void {
    const { transforms, organs, uv, texture } = batch;
    const geometry = geometryOf(batch);
    if (uv) geometry.setAttribute('uv', new BufferAttribute(uv, 2));
    if (!transforms) {
      const colors = new BufferAttribute(new Float32Array(3 * organs.length), 3);
      return this.keep(
        new Mesh(geometry.setAttribute('color', colors), materialOf(true)),
        organs,
        colors,
        texture,
      );
    }
    const matrices = this.addInstances(geometry, organs, texture).instanceMatrix.array;
    for (let column = 0; column < 4 * organs.length; column++) {
      for (let axis = 0; axis < 3; axis++) matrices[4 * column + axis] = transforms[3 * column + axis];
    }
  }

  private addInstances(
    geometry: BufferGeometry,
    organs: Uint32Array,
    texture: number,
  ): InstancedMesh<BufferGeometry, MeshLambertMaterial> {
    const mesh = new InstancedMesh(geometry, materialOf(false), organs.length);
    mesh.instanceColor = new InstancedBufferAttribute(new Float32Array(3 * organs.length), 3);
    mesh.frustumCulled = false;
    this.keep(mesh, organs, mesh.instanceColor, texture);
    return mesh;
  }

  private keep(mesh: Drawn['mesh'], organs: Uint32Array, colors: BufferAttribute, texture: number): void {
    mesh.castShadow = mesh.receiveShadow = true;
    const skin = this.skins[texture - 1] as Skin | undefined;
    if (skin) mesh.material.alphaTest = 0.5;
    this.drawn.push({ mesh, organs, colors, skin });
    this.add(mesh);
  }
}

const materialOf = (vertexColors: boolean): MeshLambertMaterial =>
  new MeshLambertMaterial({ side: DoubleSide, vertexColors });
