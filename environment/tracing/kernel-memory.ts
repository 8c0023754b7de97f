import type { NumberArray } from '../../protocol/common/column.js';
import { RunError } from '../../protocol/common/failure.js';

export const PAGE_BYTES = 65536;
export const CACHE_LINE_BYTES = 64;
const MAX_BYTES = 2 ** 32 - PAGE_BYTES;

/** Threads are sent it without a copy. A browser that cannot share memory has no use for that. */
export const sharedBuffer = (bytes: number): ArrayBufferLike =>
  typeof SharedArrayBuffer === 'function' ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);

export interface Block {
  address: number;
  bytes: number;
}

interface ViewType<T> {
  new (buffer: ArrayBufferLike, address: number, length: number): T;
  BYTES_PER_ELEMENT: number;
}

/** Hands out the kernel's memory as a stack. Shared memory grows in place, so views stay good. */
export class KernelMemory {
  /** The first page has the kernel's own constants. */
  top = PAGE_BYTES;

  constructor(private readonly memory: WebAssembly.Memory) {}

  /** All of it, at its present size. */
  get words(): Uint32Array {
    return new Uint32Array(this.memory.buffer);
  }

  /** A view's `byteOffset` is its address in the kernel. It may hold what was there before. */
  take<T>(type: ViewType<T>, length: number): T {
    const { address } = this.reserve(length * type.BYTES_PER_ELEMENT);
    return new type(this.memory.buffer, address, length);
  }

  reserve(bytes: number): Block {
    const address = this.top;
    this.top += Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    if (this.top > MAX_BYTES)
      throw new RunError('limit', 'the scene is past the limit of 4 GiB for tracing light');
    const missing = this.top - this.memory.buffer.byteLength;
    try {
      if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    } catch {
      throw new RunError('limit', 'there is too little memory to trace the light of this scene');
    }
    return { address, bytes };
  }

  /** Takes room for the block, and moves it there. It may lie above the top, or overlap its new place. */
  moveToTop(block: Block): void {
    const { address } = this.reserve(block.bytes);
    if (address !== block.address)
      this.words.copyWithin(address / 4, block.address / 4, (block.address + block.bytes) / 4);
    block.address = address;
  }

  /** Gives the address of the copy. */
  put(type: ViewType<NumberArray>, values: ArrayLike<number>): number {
    const copy = this.take(type, values.length);
    copy.set(values);
    return copy.byteOffset;
  }
}
