import { type Accessor, Document, type Material, type Mesh, NodeIO } from '@gltf-transform/core';
import type { Color } from '../../plant/view/view.js';
import { linear, type Piece, sceneryOf, trianglesByColor, vertexNormals } from '../scenery.js';
import type { Content, Result } from './output.js';

/** A node for each plant and each obstacle, and a material for each colour. */
export async function glb({ scenario, last }: Result): Promise<Content> {
  const document = new Document();
  const scene = document.createScene(scenario.name);
  document.getRoot().setDefaultScene(scene).getAsset().generator = 'Espalier';
  const materials = new Map<string, Material>();
  for (const piece of await sceneryOf(scenario, last)) {
    const node = document.createNode(piece.name).setTranslation([...piece.at]);
    if (piece.mesh.triangles.length > 0) node.setMesh(meshOf(piece, document, materials));
    scene.addChild(node);
  }
  return [await new NodeIO().writeBinary(document)];
}

function meshOf(piece: Piece, document: Document, materials: Map<string, Material>): Mesh {
  const buffer = document.getRoot().listBuffers().at(0) ?? document.createBuffer();
  const accessor = (type: 'VEC3' | 'SCALAR', array: Float32Array | Uint32Array): Accessor =>
    document.createAccessor(undefined, buffer).setType(type).setArray(array);
  const positions = accessor('VEC3', piece.mesh.vertices);
  const normals = accessor('VEC3', vertexNormals(piece.mesh));
  const mesh = document.createMesh(piece.name);
  trianglesByColor(piece).forEach((triangles, i) => {
    if (triangles.length === 0) return;
    const primitive = document
      .createPrimitive()
      .setAttribute('POSITION', positions)
      .setAttribute('NORMAL', normals);
    mesh.addPrimitive(
      primitive
        .setIndices(accessor('SCALAR', triangles))
        .setMaterial(materialOf(piece.colors[i], document, materials)),
    );
  });
  return mesh;
}

function materialOf(color: Color, document: Document, materials: Map<string, Material>): Material {
  const name = `#${color
    .map((value) =>
      Math.round(255 * value)
        .toString(16)
        .padStart(2, '0'),
    )
    .join('')}`;
  let material = materials.get(name);
  if (!material) {
    material = document
      .createMaterial(name)
      .setDoubleSided(true)
      .setMetallicFactor(0)
      .setRoughnessFactor(0.8);
    materials.set(
      name,
      material.setBaseColorFactor([linear(color[0]), linear(color[1]), linear(color[2]), 1]),
    );
  }
  return material;
}
