import type { Mesh } from '../../protocol/geometry/tessellate.js';
import { type Vector, vectorAt } from '../../protocol/geometry/vector.js';

/** The edges that border an odd number of triangles. A mesh encloses a volume if it has none. */
export function openEdges({ vertices, triangles }: Mesh): [Vector, Vector][] {
  // Files repeat a vertex for each face, normal or texture seam, so vertices count as one by their position.
  const numbers = new Map<string, number>();
  const welded = Array.from({ length: vertices.length / 3 }, (_, vertex) => {
    const key = vectorAt(vertices, vertex)
      .map((value) => Math.round(value * 1e6))
      .join();
    if (!numbers.has(key)) numbers.set(key, vertex);
    return numbers.get(key) as number;
  });
  const odd = new Set<number>();
  for (let at = 0; at < triangles.length; at++) {
    const [a, b] = [welded[triangles[at]], welded[triangles[at % 3 === 2 ? at - 2 : at + 1]]];
    const edge = Math.min(a, b) * welded.length + Math.max(a, b);
    if (a !== b && !odd.delete(edge)) odd.add(edge);
  }
  return [...odd].map((edge) => [
    vectorAt(vertices, Math.floor(edge / welded.length)),
    vectorAt(vertices, edge % welded.length),
  ]);
}
