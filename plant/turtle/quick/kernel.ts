import type { NumberArray } from '../../../protocol/common/column.js';
import { kernelBytes } from './node-kernel.js';

const PAGE_BYTES = 65536;
/** The kernel's own tables. */
const OWN_PAGES = 1;
/** Memory is never given back, so a larger drawing is left to the whole turtle. */
const MOST_PAGES = 2048;
/** The kernel writes 16 bytes at a time. */
const SPARE_BYTES = 16;

type Exports = Record<
  'setImage' | 'takeCensus' | 'setView' | 'setPen' | 'setOrgans' | 'setQueries' | 'walk' | 'measureBounds',
  (...values: (number | boolean)[]) => number
>;

/** As kernel/host.ts describes them. */
export interface Host {
  aim(pose: number, index: number, offset: number): void;
  changeTissue(row: number, index: number, value: number): number;
}

export interface ViewType<T extends NumberArray> {
  new (buffer: ArrayBuffer, address: number, length: number): T;
  BYTES_PER_ELEMENT: number;
}

/** The quick turtle's code and its memory, which is handed out as a stack. */
export class Kernel {
  readonly calls: Exports;
  /** That of the walk in hand. */
  host?: Host;
  /** What stands first in its memory. */
  loaded?: object;
  top = OWN_PAGES * PAGE_BYTES;
  /** Growing replaces it. */
  buffer: ArrayBuffer;
  private readonly memory = new WebAssembly.Memory({ initial: OWN_PAGES, maximum: MOST_PAGES });

  constructor() {
    const host: Host = {
      aim: (pose, index, offset) => this.host?.aim(pose, index, offset),
      changeTissue: (row, index, value) => this.host?.changeTissue(row, index, value) ?? 0,
    };
    this.calls = new WebAssembly.Instance(new WebAssembly.Module(kernelBytes()), {
      env: { memory: this.memory },
      host: { ...host, cos: Math.cos, sin: Math.sin },
    }).exports as Exports;
    this.buffer = this.memory.buffer;
  }

  /** Frees all memory. */
  clear(): void {
    this.top = OWN_PAGES * PAGE_BYTES;
  }

  /** Gives the address, which is not to be used until `makeRoom` has succeeded. */
  reserve(bytes: number): number {
    const address = this.top;
    this.top += 16 * Math.ceil(bytes / 16) + SPARE_BYTES;
    return address;
  }

  /** For all that is reserved. False if that is too much. */
  makeRoom(): boolean {
    const missing = this.top - this.buffer.byteLength;
    if (missing <= 0) return true;
    const [pages, needed] = [this.buffer.byteLength / PAGE_BYTES, Math.ceil(missing / PAGE_BYTES)];
    try {
      this.memory.grow(Math.max(needed, Math.min(pages, MOST_PAGES - pages)));
    } catch {
      return false;
    }
    this.buffer = this.memory.buffer;
    return true;
  }

  view<T extends NumberArray>(type: ViewType<T>, address: number, length: number): T {
    return new type(this.buffer, address, length);
  }
}

let shared: Kernel | undefined | null;

/** There is none where memory for WebAssembly cannot be had, as under a limit on address space. */
export function sharedKernel(): Kernel | undefined {
  try {
    if (shared === undefined) shared = new Kernel();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    shared = null;
  }
  return shared ?? undefined;
}
