// Most of a plant is the same a step later, too far back for gzip to see. So a saved page holds a part as runs of
// 32-bit words to copy from the plant's next part, or from itself, and the words between them.

import { ScratchArray } from '../../protocol/common/column.js';
import { isRecord, pack, unpack } from '../../protocol/conversation/frame.js';
import { NEW_DISTANCE, RunFinder, unzigzag, zigzag } from './runs.js';

const WORDS = new ScratchArray(Int32Array);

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
  const words = WORDS.unfilled((known.length + frame.length) / 4);
  const start = putDifferences(known, words, 0);
  putDifferences(frame, words, start);
  const { gaps, lengths, shifts, fresh, runs, freshCount } = new RunFinder(words, start);
  return pack({
    length: frame.length,
    gaps: planesOf(gaps.subarray(0, runs)),
    lengths: planesOf(lengths.subarray(0, runs)),
    shifts: planesOf(shifts.subarray(0, runs)),
    fresh: planesOf(fresh.subarray(0, freshCount)),
  } satisfies Shortened);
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
  for (const { buffer, byteOffset, length } of integerColumns(unpack(copy)))
    toDifferences(new Int32Array(buffer, byteOffset, length));
  return at + frame.length / 4;
}

function toDifferences(column: Int32Array): void {
  for (let i = column.length - 1; i > 0; i--) column[i] = zigzag((column[i] - column[i - 1]) | 0);
}

function integerColumns(value: unknown): (Int32Array | Uint32Array)[] {
  if (value instanceof Int32Array || value instanceof Uint32Array) return [value];
  return isRecord(value) && !ArrayBuffer.isView(value) ? Object.values(value).flatMap(integerColumns) : [];
}

function planesOf(words: Int32Array): Uint8Array {
  const { length } = words;
  const planes = new Uint8Array(4 * length);
  for (let i = 0; i < length; i++) {
    const word = words[i];
    planes[i] = word;
    planes[length + i] = word >> 8;
    planes[2 * length + i] = word >> 16;
    planes[3 * length + i] = word >> 24;
  }
  return planes;
}

function wordsOf(planes: Uint8Array): Int32Array {
  const length = planes.length / 4;
  const words = new Int32Array(length);
  for (let plane = 0; plane < 4; plane++)
    for (let i = 0; i < length; i++) words[i] |= planes[plane * length + i] << (8 * plane);
  return words;
}
