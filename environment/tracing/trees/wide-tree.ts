// The kernel's tree, as kernel/rays/layout.ts gives it. Sizes and places here count words of 32 bits.

import type { Bounds } from '../../../protocol/geometry/vector.js';

export const LANES = 4;
export const NODE_WORDS = 28;
export const CHILDREN = 24;
export const PACKET_WORDS = 44;
export const SURFACES = 40;

/** Boxes grow by this share of their coordinates, so that a ray along a face still enters. */
const PADDING = 1e-6;

/** Empty lanes have inside-out boxes, which no ray enters. */
export function clearNode(node: Float32Array): void {
  for (let word = 0; word < CHILDREN; word++) node[word] = word & LANES ? -Infinity : Infinity;
}

export function setLaneBox(node: Float32Array, lane: number, { min, max }: Bounds): void {
  const padding = PADDING * Math.max(...[...min, ...max].map(Math.abs));
  for (let axis = 0; axis < 3; axis++) {
    node[2 * LANES * axis + lane] = min[axis] - padding;
    node[2 * LANES * axis + LANES + lane] = max[axis] + padding;
  }
}

/** The addresses of the packets under a node in the kernel's memory, with neighbours together. */
export function packetsUnder(root: number, words: Uint32Array): Uint32Array {
  const floats = new Float32Array(words.buffer);
  const packets: number[] = [];
  const waiting = [root];
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    if (next & 1) packets.push(next - 1);
    else
      for (let lane = LANES - 1, node = next >>> 2; lane >= 0; lane--)
        if (floats[node + lane] < Infinity) waiting.push(words[node + CHILDREN + lane]);
  }
  return Uint32Array.from(packets);
}
