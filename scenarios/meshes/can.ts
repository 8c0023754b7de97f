import { FaceList, MeshFault, type MeshFile, wordsByLine } from './faces.js';

/**
 * Caribu's canopy: a line for each polygon, with "p", the number of its labels, the labels, the number of its
 * corners, and the corners. There z is up and y is north. A label ends in three digits each for the leaf and
 * the element, and leaf 0 is a stem.
 */
export function readCan(text: string): MeshFile {
  const faces = new FaceList();
  const stems: number[] = [];
  for (const [words, line] of wordsByLine(text)) {
    const labels = Number(words[1]);
    const count = Number(words[2 + labels]);
    const numbers = words.slice(3 + labels).map(Number);
    if (words[0] !== 'p' || !(count >= 3) || numbers.length < 3 * count) {
      throw new MeshFault(
        'expected "p", the labels, and then a number of corners with x, y and z for each',
        line,
      );
    }
    const corner = (_: unknown, i: number): number =>
      faces.addVertex(numbers[3 * i], numbers[3 * i + 2], -numbers[3 * i + 1], line);
    faces.addFace(Array.from({ length: count }, corner), line);
    stems.push(Number(labels > 0 && /^\d{5,}000\d{3}$/.test(words[2])));
  }
  return { ...faces.finish(), isStem: Uint8Array.from(stems) };
}
