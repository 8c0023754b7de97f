/**
 * Closed loops of vertices that cover what the triangles cover in the plane, under the non-zero rule.
 * `points` has three numbers for each vertex, of which the first two count.
 */
export function silhouette(points: Float32Array, corners: Uint32Array): number[][] {
  // With all triangles turned the same way, inner edges cancel.
  const edges = new Map<number, number[]>();
  const addEdge = (from: number, to: number): void => {
    const back = edges.get(to) ?? [];
    if (back.includes(from)) back.splice(back.indexOf(from), 1);
    else if (!edges.get(from)?.push(to)) edges.set(from, [to]);
  };
  const offset = (from: number, to: number, axis: number): number =>
    points[3 * to + axis] - points[3 * from + axis];
  for (let at = 0; at < corners.length; at += 3) {
    const [a, b, c] = corners.subarray(at, at + 3);
    const isLeftTurn = offset(a, b, 0) * offset(a, c, 1) >= offset(a, b, 1) * offset(a, c, 0);
    const turned = isLeftTurn ? [a, b, c] : [a, c, b];
    turned.forEach((from, i) => addEdge(from, turned[(i + 1) % 3]));
  }
  const loops: number[][] = [];
  for (const [start, ends] of edges) {
    while (ends.length > 0) {
      const loop = [start];
      for (let next = ends.pop(); next !== undefined && next !== start; next = edges.get(next)?.pop())
        loop.push(next);
      loops.push(loop);
    }
  }
  return loops;
}
