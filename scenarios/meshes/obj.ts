import { FaceList, MeshFault, type MeshFile, wordsByLine } from './faces.js';

/** Read here because the libraries give neither a polygon's identity nor the line of a fault. */
export function readObj(text: string): MeshFile {
  const faces = new FaceList();
  const pending: [corners: number[], line: number][] = [];
  let carried: string[] = [];
  for (const [own, line] of wordsByLine(text)) {
    const words = carried.length > 0 ? [...carried, ...own] : own;
    carried = words.at(-1) === '\\' ? words.slice(0, -1) : [];
    if (carried.length > 0) continue;
    if (words[0] === 'v') faces.addVertex(Number(words[1]), Number(words[2]), Number(words[3]), line);
    if (words[0] !== 'f') continue;
    if (words.length < 4) throw new MeshFault('a face needs at least three vertices', line);
    const numbers = words.slice(1).map((word) => Number(word.split('/', 1)[0]));
    const corners = numbers.map((number) => (number < 0 ? faces.vertexCount + number : number - 1));
    // A face may come before its vertices.
    if (pending.length > 0 || corners.some((corner) => corner >= faces.vertexCount))
      pending.push([corners, line]);
    else faces.addFace(corners, line);
  }
  for (const [corners, line] of pending) faces.addFace(corners, line);
  return faces.finish();
}
