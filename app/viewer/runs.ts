// Finds the runs of 32-bit words that have stood earlier.

import { ScratchArray } from '../../protocol/common/column.js';

/** As many as a point has. */
const SHORTEST_RUN = 3;
const MOST_HASH_BITS = 20;
const [LAST_SEEN, FOUND] = [new ScratchArray(Int32Array), new ScratchArray(Int32Array)];
/** V8 optimises a loop that is already running less well than a function that is called anew. */
const STRETCH = 1024;
/** A shift of 0 keeps the distance, and 1 goes back to the one before. */
export const NEW_DISTANCE = 2;

/** Small numbers of either sign get upper bytes of 0. */
export const zigzag = (value: number): number => (value << 1) ^ (value >> 31);
export const unzigzag = (value: number): number => (value >>> 1) ^ -(value & 1);

/** Finds where three words last stood. */
class Places {
  private readonly lastSeen: Int32Array;
  private readonly shift: number;
  /** An entry has a place in these bits, and in the others more of its hash, which spares a look at most wrong places. */
  private readonly placeBits: number;

  constructor(private readonly words: Int32Array) {
    // A table that is no larger than its words need is quick to clear, and stays in the cache.
    const bits = Math.min(MOST_HASH_BITS, 33 - Math.clz32(words.length));
    this.lastSeen = LAST_SEEN.filled(2 ** bits, 0);
    this.shift = 32 - bits;
    this.placeBits = -1 >>> Math.clz32(words.length);
  }

  noteAll(first: number, end: number): void {
    for (let at = first; at < end; at++) this.note(at);
  }

  /** Gives how far back these words may have stood, or 0. */
  note(at: number): number {
    const { words, lastSeen, shift, placeBits } = this;
    const mixed = Math.imul(Math.imul(words[at], 0x9e3779b1) + words[at + 1], 0x85ebca6b) + words[at + 2];
    const hash = Math.imul(mixed, 0xc2b2ae35);
    const entry = ((hash << (32 - shift)) & ~placeBits) | at;
    const earlier = lastSeen[hash >>> shift];
    lastSeen[hash >>> shift] = entry;
    return ((entry ^ earlier) & ~placeBits) === 0 ? (entry - earlier) | 0 : 0;
  }
}

/** Turns the words from `start` on into runs. Its columns are good until the next is made. */
export class RunFinder {
  runs = 0;
  freshCount = 0;
  readonly gaps: Int32Array;
  readonly lengths: Int32Array;
  readonly shifts: Int32Array;
  readonly fresh: Int32Array;
  private readonly places: Places;
  private at: number;
  private distance = 0;
  private before = 0;
  private gap = 0;

  constructor(
    private readonly words: Int32Array,
    start: number,
  ) {
    const room = words.length - start;
    const all = FOUND.unfilled(4 * room);
    [this.gaps, this.lengths, this.shifts, this.fresh] = [0, 1, 2, 3].map((k) =>
      all.subarray(k * room, (k + 1) * room),
    );
    this.places = new Places(words);
    const known = Math.min(start, words.length - SHORTEST_RUN);
    for (let at = 0; at < known; at += STRETCH) this.places.noteAll(at, Math.min(known, at + STRETCH));
    this.at = start;
    while (this.at < words.length) this.findUpTo(Math.min(words.length, this.at + STRETCH));
  }

  private findUpTo(stop: number): void {
    const { words, places, fresh } = this;
    let { at } = this;
    while (at < stop) {
      const { distance, before } = this;
      const other = at + SHORTEST_RUN <= words.length ? places.note(at) : 0;
      const onward = runAt(words, at, distance);
      const back = runAt(words, at, before);
      const found = other === distance ? 0 : runAt(words, at, other);
      // The last two distances cost the least to name.
      if (found >= Math.max(onward, back) + SHORTEST_RUN)
        at += this.addRun(found, other, NEW_DISTANCE + zigzag(other - distance));
      else if (back > onward) at += this.addRun(back, before, 1);
      else if (onward > 0) at += this.addRun(onward, distance, 0);
      else {
        fresh[this.freshCount++] = words[at++];
        this.gap++;
      }
    }
    this.at = at;
  }

  private addRun(length: number, distance: number, shift: number): number {
    const run = this.runs++;
    this.gaps[run] = this.gap;
    this.lengths[run] = length;
    this.shifts[run] = shift;
    this.gap = 0;
    if (shift > 0) this.before = this.distance;
    this.distance = distance;
    return length;
  }
}

function runAt(words: Int32Array, at: number, distance: number): number {
  if (distance === 0) return 0;
  let end = at;
  while (end < words.length && words[end] === words[end - distance]) end++;
  return end - at;
}
