// A tree over boxes that is quick to build: they are sorted along the Z-order curve, and split where their codes
// part, as in Lauterbach and others (2009), Fast BVH construction on GPUs. A node's left child follows it.

const LEAF_SIZE = 4;
const [AXIS_BITS, CELLS] = [10, 2 ** 10];

/** Puts two zeros after each of ten bits. */
function spread(value: number): number {
  let bits = (value | (value << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

export class MortonTree {
  /** Node n has its least x, y and z from 6n on, and then its greatest. */
  readonly boxes: Float32Array;
  /** The numbers of the given boxes, in the order of the leaves. */
  readonly entries: Int32Array;
  /** For each node: its right child, or 0 if it is a leaf; and the stretch of the entries under it. */
  readonly right: Int32Array;
  readonly first: Int32Array;
  readonly end: Int32Array;
  private readonly codes: Int32Array;
  private nodeCount = 0;

  /** There must be at least one, of six numbers. */
  constructor(private readonly given: Float32Array) {
    this.codes = codesOf(given);
    this.entries = sortedBy(this.codes);
    const mostNodes = 2 * this.entries.length;
    this.boxes = new Float32Array(6 * mostNodes);
    this.right = new Int32Array(mostNodes);
    this.first = new Int32Array(mostNodes);
    this.end = new Int32Array(mostNodes);
    this.addNode(0, this.entries.length);
  }

  private addNode(first: number, end: number): number {
    const node = this.nodeCount++;
    const { boxes, given, entries } = this;
    this.first[node] = first;
    this.end[node] = end;
    if (end - first <= LEAF_SIZE) {
      for (let k = 0; k < 6; k++) boxes[6 * node + k] = given[6 * entries[first] + k];
      for (let entry = first + 1; entry < end; entry++) widen(boxes, node, given, entries[entry]);
      return node;
    }
    const middle = this.middleOf(first, end);
    const left = this.addNode(first, middle);
    this.right[node] = this.addNode(middle, end);
    for (let k = 0; k < 6; k++) boxes[6 * node + k] = boxes[6 * left + k];
    widen(boxes, node, boxes, this.right[node]);
    return node;
  }

  /** The first entry with the highest bit in which the codes differ. */
  private middleOf(first: number, end: number): number {
    const { codes, entries } = this;
    const differences = codes[entries[first]] ^ codes[entries[end - 1]];
    if (differences === 0) return (first + end) >> 1;
    const bit = 31 - Math.clz32(differences);
    let last = first;
    for (let left = end - first; left > 1; left -= left >> 1)
      last += (left >> 1) & (((codes[entries[last + (left >> 1)]] >> bit) & 1) - 1);
    return last + 1;
  }
}

function widen(boxes: Float32Array, node: number, others: Float32Array, other: number): void {
  for (let k = 0; k < 3; k++) {
    if (others[6 * other + k] < boxes[6 * node + k]) boxes[6 * node + k] = others[6 * other + k];
    if (others[6 * other + k + 3] > boxes[6 * node + k + 3])
      boxes[6 * node + k + 3] = others[6 * other + k + 3];
  }
}

/** Of the boxes' centres, in cubic cells. */
function codesOf(boxes: Float32Array): Int32Array {
  const codes = new Int32Array(boxes.length / 6);
  const whole = boxes.slice(0, 6);
  for (let box = 1; box < codes.length; box++) widen(whole, 0, boxes, box);
  const scale = (CELLS - 1) / (Math.max(whole[3] - whole[0], whole[4] - whole[1], whole[5] - whole[2]) || 1);
  for (let box = 0; box < codes.length; box++)
    for (let k = 0; k < 3; k++)
      codes[box] |=
        spread((((boxes[6 * box + k] + boxes[6 * box + k + 3]) / 2 - whole[k]) * scale) & (CELLS - 1)) << k;
  return codes;
}

/** The indices of the codes, by a radix sort. */
function sortedBy(codes: Int32Array): Int32Array {
  let order = new Int32Array(codes.length);
  let next = new Int32Array(codes.length);
  for (let i = 0; i < order.length; i++) order[i] = i;
  const places = new Int32Array(CELLS + 1);
  for (let shift = 0; shift < 3 * AXIS_BITS; shift += AXIS_BITS) {
    places.fill(0);
    for (let i = 0; i < codes.length; i++) places[((codes[i] >> shift) & (CELLS - 1)) + 1]++;
    for (let digit = 0; digit < CELLS; digit++) places[digit + 1] += places[digit];
    for (let i = 0; i < order.length; i++)
      next[places[(codes[order[i]] >> shift) & (CELLS - 1)]++] = order[i];
    const done = next;
    next = order;
    order = done;
  }
  return order;
}
