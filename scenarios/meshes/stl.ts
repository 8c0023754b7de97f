import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { FaceList, MeshFault, type MeshFile } from './faces.js';

const BINARY_HEADER_BYTES = 84;
const BINARY_FACE_BYTES = 50;

export function readStl(bytes: Buffer): MeshFile {
  // The loader allocates for the count in the header before it looks at the file's length.
  const isWhole =
    bytes.length >= BINARY_HEADER_BYTES &&
    bytes.length >= BINARY_HEADER_BYTES + BINARY_FACE_BYTES * bytes.readUInt32LE(80);
  if (!isWhole && !/^.{0,4}solid\b[^]*endsolid/s.test(bytes.toString('latin1')))
    throw new MeshFault('it is not a whole STL file');
  const points = new STLLoader().parse(new Uint8Array(bytes).buffer).getAttribute('position').array;
  const faces = new FaceList();
  for (let at = 0; at + 9 <= points.length; at += 9) {
    faces.addFace(
      [0, 3, 6].map((k) => faces.addVertex(points[at + k], points[at + k + 1], points[at + k + 2])),
    );
  }
  return faces.finish();
}
