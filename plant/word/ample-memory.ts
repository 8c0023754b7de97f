// The first touch of a page costs as much as rewriting what it holds. So the arrays of long words have room for many
// steps, and another thread may touch that room just ahead of the one that fills it.

import type { NumberArray } from '../../protocol/common/column.js';

const HEADROOM = 32;
const AMPLE_ENTRIES = 2 ** 26;
const LEAST_TOUCHED_BYTES = 2 ** 19;

/** It must leave the bytes as they are, since they may be written meanwhile. */
export type Toucher = (bytes: Uint8Array) => void;

interface ArrayType<T> {
  new (buffer: ArrayBufferLike): T;
  BYTES_PER_ELEMENT: number;
}

let toucher: Toucher | undefined;
const touchedBytes = new WeakMap<ArrayBufferLike, number>();

/** Only for a process whose words no user's code reads, since they are then in shared memory. */
export function touchAheadWith(given: Toucher): void {
  toucher = given;
}

/** An array of the sample's type, to be used again and again. Room that is never touched costs nothing. */
export function ampleLike<T extends NumberArray>(sample: T, entries: number, most = Infinity): T {
  const type = sample.constructor as unknown as ArrayType<T>;
  const length = Math.ceil(Math.max(entries, Math.min(HEADROOM * entries, AMPLE_ENTRIES, most)));
  // The other thread would hold on to one that is soon replaced.
  const isShared = toucher && length > entries + 1;
  return new type(new (isShared ? SharedArrayBuffer : ArrayBuffer)(length * type.BYTES_PER_ELEMENT));
}

/** Says that so many entries of the array are about to be written. */
export function expectToFill({ buffer, byteLength, BYTES_PER_ELEMENT }: NumberArray, entries: number): void {
  if (!toucher || buffer instanceof ArrayBuffer) return;
  const first = touchedBytes.get(buffer) ?? 0;
  const end = Math.min(byteLength, Math.ceil(entries) * BYTES_PER_ELEMENT);
  if (end - first < LEAST_TOUCHED_BYTES) return;
  touchedBytes.set(buffer, end);
  toucher(new Uint8Array(buffer, first, end - first));
}
