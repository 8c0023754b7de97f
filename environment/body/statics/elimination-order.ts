/** The order in which a sparse factoring takes its nodes, and what that fills in. */
export interface EliminationOrder {
  /** Each node's place. */
  placeOf: Int32Array;
  /** By place: the later places that the node is joined to when its turn comes, rising. */
  later: Int32Array[];
  /** So many of the first are nodes that were free to go early. */
  early: number;
}

/** The node with the fewest neighbours goes next (Tinney and Walker 1967). `edges` are pairs of nodes. */
export function minimumDegreeOrder(
  count: number,
  edges: readonly number[],
  mayGoEarly: (node: number) => boolean,
): EliminationOrder {
  const neighbours = Array.from({ length: count }, () => new Set<number>());
  for (let at = 0; at < edges.length; at += 2) {
    neighbours[edges[at]].add(edges[at + 1]);
    neighbours[edges[at + 1]].add(edges[at]);
  }
  const placeOf = new Int32Array(count).fill(-1);
  const order: number[] = [];
  const eliminate = (node: number): void => {
    placeOf[node] = order.push(node) - 1;
    for (const a of neighbours[node]) {
      neighbours[a].delete(node);
      for (const b of neighbours[node]) if (a !== b) neighbours[a].add(b);
    }
  };
  // A link in a chain fills in nothing new.
  for (let node = count - 1; node >= 0; node--)
    if (neighbours[node].size <= 2 && mayGoEarly(node)) eliminate(node);
  const early = order.length;

  // A node is listed again whenever its degree changes, and its older entries are passed over.
  const byDegree: number[][] = [];
  const list = (node: number): unknown => (byDegree[neighbours[node].size] ??= []).push(node);
  for (let node = 0; node < count; node++) if (placeOf[node] < 0) list(node);
  for (let degree = 0; order.length < count;) {
    const node = byDegree[degree]?.pop();
    if (node === undefined) degree++;
    else if (placeOf[node] < 0 && neighbours[node].size === degree) {
      eliminate(node);
      neighbours[node].forEach(list);
      degree = Math.max(0, degree - 1);
    }
  }
  const later = order.map((node) =>
    Int32Array.from([...neighbours[node]].map((other) => placeOf[other])).sort(),
  );
  return { placeOf, later, early };
}
