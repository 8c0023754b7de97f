// Most of a plant is the same a step later, too far back for gzip to see. So a saved page holds a part as runs of
// 32-bit words to copy from the plant's next part, or from itself, and the words between them.

import { Column, ScratchArray } from '../../protocol/common/column.js';
import { isRecord, pack, unpack } from '../../protocol/conversation/frame.js';

/** As many as a point has. */
const SHORTEST_RUN = 3;
const MOST_HASH_BITS = 20;
const LAST_SEEN = new ScratchArray(Int32Array);
/** A shift of 0 keeps the distance, and 1 goes back to the one before. */
const NEW_DISTANCE = 2;

/** All but the length are in planes, which puts like bytes together. */
interface Shortened {
  length: number;
  /** For each run: how many new words come before it, its length, and how its distance shifts. */
  gaps: Uint8Array;
  lengths: Uint8Array;
  shifts: Uint8Array;
  fresh: Uint8Array;
}

/** Both are packed frames. `withRepeats` gives the first back, byte for byte. */
export function withoutRepeats(frame: Uint8Array, known: Uint8Array = new Uint8Array()): Uint8Array {
  const words = new Int32Array((known.length + frame.length) / 4);
  const start = putDifferences(known, words, 0);
  putDifferences(frame, words, start);
  const { gaps, lengths, shifts, fresh } = runsOf(words, start);
  return pack({
    length: frame.length,
    gaps: planesOf(gaps.view()),
    lengths: planesOf(lengths.view()),
    shifts: planesOf(shifts.view()),
    fresh: planesOf(fresh.view()),
  } satisfies Shortened);
}

/** A table that is no larger than its words need is quick to clear, and stays in the cache. */
const hashBitsFor = ({ length }: Int32Array): number => Math.min(MOST_HASH_BITS, 33 - Math.clz32(length));

const hashAt = (words: Int32Array, at: number): number =>
  Math.imul(
    Math.imul(Math.imul(words[at], 0x9e3779b1) + words[at + 1], 0x85ebca6b) + words[at + 2],
    0xc2b2ae35,
  ) >>>
  (32 - hashBitsFor(words));

function runAt(words: Int32Array, at: number, distance: number): number {
  let end = at;
  while (distance > 0 && end < words.length && words[end] === words[end - distance]) end++;
  return end - at;
}

/** For each hash of three words before `end`, their last place. */
function placesOf(words: Int32Array, end: number): Int32Array {
  const lastSeen = LAST_SEEN.filled(2 ** hashBitsFor(words), 0);
  for (let at = 0; at < Math.min(end, words.length - SHORTEST_RUN); at++) lastSeen[hashAt(words, at)] = at;
  return lastSeen;
}

function append(column: Column<Int32Array>, value: number): void {
  const at = column.extend(1);
  column.data[at] = value;
}

function runsOf(
  words: Int32Array,
  start: number,
): Record<Exclude<keyof Shortened, 'length'>, Column<Int32Array>> {
  const lastSeen = placesOf(words, start);
  const column = (): Column<Int32Array> => new Column(Int32Array, (words.length - start) >> 2);
  const runs = { gaps: column(), lengths: column(), shifts: column(), fresh: column() };
  for (let at = start, distance = 0, before = 0, gap = 0; at < words.length;) {
    const hash = at + SHORTEST_RUN <= words.length ? hashAt(words, at) : 0;
    const other = at - lastSeen[hash];
    lastSeen[hash] = at;
    const onward = runAt(words, at, distance);
    const back = runAt(words, at, before);
    const found = other === distance ? onward : runAt(words, at, other);
    // The last two distances cost the least to name.
    const jumps = found >= Math.max(onward, back) + SHORTEST_RUN;
    const length = jumps ? found : Math.max(onward, back);
    if (length === 0) {
      append(runs.fresh, words[at++]);
      gap++;
      continue;
    }
    append(runs.gaps, gap);
    append(runs.lengths, length);
    append(runs.shifts, jumps ? NEW_DISTANCE + zigzag(other - distance) : Number(back > onward));
    if (jumps || back > onward) {
      const next = jumps ? other : before;
      before = distance;
      distance = next;
    }
    at += length;
    gap = 0;
  }
  return runs;
}

export function withRepeats(bytes: Uint8Array, known: Uint8Array = new Uint8Array()): Uint8Array {
  const held = unpack(bytes) as Shortened;
  const [gaps, lengths, shifts, fresh] = [held.gaps, held.lengths, held.shifts, held.fresh].map(wordsOf);
  const words = new Int32Array((known.length + held.length) / 4);
  let at = putDifferences(known, words, 0);
  let [taken, distance, before] = [0, 0, 0];
  for (let run = 0; run < gaps.length; run++) {
    for (const end = at + gaps[run]; at < end; at++) words[at] = fresh[taken++];
    const shift = shifts[run];
    if (shift > 0)
      [before, distance] = [
        distance,
        shift < NEW_DISTANCE ? before : distance + unzigzag(shift - NEW_DISTANCE),
      ];
    for (const end = at + lengths[run]; at < end; at++) words[at] = words[at - distance];
  }
  words.set(fresh.subarray(taken), at);
  const frame = new Uint8Array(words.buffer).slice(known.length);
  for (const column of integerColumns(unpack(frame)))
    for (let i = 1; i < column.length; i++) column[i] = column[i - 1] + unzigzag(column[i]);
  return frame;
}

/** The numbers of organs and modules shift as a plant grows, but their differences stay. Gives the end of the copy. */
function putDifferences(frame: Uint8Array, words: Int32Array, at: number): number {
  if (frame.length === 0) return at;
  const copy = new Uint8Array(words.buffer, 4 * at, frame.length);
  copy.set(frame);
  for (const column of integerColumns(unpack(copy)))
    for (let i = column.length - 1; i > 0; i--) column[i] = zigzag(column[i] - column[i - 1]);
  return at + frame.length / 4;
}

function integerColumns(value: unknown): (Int32Array | Uint32Array)[] {
  if (value instanceof Int32Array || value instanceof Uint32Array) return [value];
  return isRecord(value) && !ArrayBuffer.isView(value) ? Object.values(value).flatMap(integerColumns) : [];
}

/** Small numbers of either sign get upper bytes of 0. */
const zigzag = (value: number): number => (value << 1) ^ (value >> 31);
const unzigzag = (value: number): number => (value >>> 1) ^ -(value & 1);

function planesOf(words: Int32Array): Uint8Array {
  const { length } = words;
  const planes = new Uint8Array(4 * length);
  for (let plane = 0; plane < 4; plane++)
    for (let i = 0; i < length; i++) planes[plane * length + i] = words[i] >>> (8 * plane);
  return planes;
}

function wordsOf(planes: Uint8Array): Int32Array {
  const length = planes.length / 4;
  const words = new Int32Array(length);
  for (let plane = 0; plane < 4; plane++)
    for (let i = 0; i < length; i++) words[i] |= planes[plane * length + i] << (8 * plane);
  return words;
}
