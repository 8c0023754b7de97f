import { Logger, type Node, NodeIO, Primitive } from '@gltf-transform/core';
import { FaceList, type MeshFile } from './faces.js';
import { decodeText, fileBytes } from '../files/text.js';

/** Reads as everything else does, so that a recipe carries a .gltf file's buffers too. */
class LocalIO extends NodeIO {
  protected override readURI(uri: string, type: 'view'): Promise<Uint8Array<ArrayBuffer>>;
  protected override readURI(uri: string, type: 'text'): Promise<string>;
  protected override async readURI(uri: string, type: 'view' | 'text'): Promise<Uint8Array | string> {
    await this.init();
    return type === 'text' ? decodeText(fileBytes(uri)) : fileBytes(uri);
  }
}

/** The triangles of the default scene, node by node, with the nodes' transforms applied. */
export async function readGltf(path: string): Promise<MeshFile> {
  const io = new LocalIO().setLogger(new Logger(Logger.Verbosity.SILENT)).setStrictResources(false);
  const root = (await io.read(path)).getRoot();
  const faces = new FaceList();
  (root.getDefaultScene() ?? root.listScenes().at(0))?.traverse((node) => {
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) addPrimitive(faces, node, primitive);
  });
  return faces.finish();
}

function addPrimitive(faces: FaceList, node: Node, primitive: Primitive): void {
  const positions = primitive.getAttribute('POSITION');
  if (!positions) return;
  const m = node.getWorldMatrix();
  const first = faces.vertexCount;
  const point = [0, 0, 0];
  for (let i = 0; i < positions.getCount(); i++) {
    const [x, y, z] = positions.getElement(i, point);
    faces.addVertex(
      m[0] * x + m[4] * y + m[8] * z + m[12],
      m[1] * x + m[5] * y + m[9] * z + m[13],
      m[2] * x + m[6] * y + m[10] * z + m[14],
    );
  }
  const indices = primitive.getIndices();
  const count = (indices ?? positions).getCount();
  const add = (...corners: number[]): void =>
    faces.addFace(corners.map((i) => first + (indices?.getScalar(i) ?? i)));
  const mode = primitive.getMode();
  if (mode === Primitive.Mode.TRIANGLES) for (let i = 0; i + 2 < count; i += 3) add(i, i + 1, i + 2);
  if (mode === Primitive.Mode.TRIANGLE_STRIP)
    for (let i = 0; i + 2 < count; i++) add(i, i + 1 + (i % 2), i + 2 - (i % 2));
  if (mode === Primitive.Mode.TRIANGLE_FAN) for (let i = 0; i + 2 < count; i++) add(0, i + 1, i + 2);
}
