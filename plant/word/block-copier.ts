import type { NumberArray } from '../../protocol/common/column.js';

const BLOCK_BYTES = 16;
/** Past this, a copy is worth the call into the runtime. */
const LONG_BYTES = 512;

const viewOf = ({ buffer, byteOffset, byteLength }: NumberArray): DataView =>
  new DataView(buffer, byteOffset, byteLength);

/** Copies many short stretches between two arrays of one type. It may overwrite what follows each in the target. */
export class BlockCopier {
  private readonly from: DataView;
  private readonly to: DataView;
  private readonly shift: number;
  /** The last entries at which a block fits. */
  private readonly fromEnd: number;
  private readonly toEnd: number;

  constructor(
    private readonly source: NumberArray,
    readonly target: NumberArray,
  ) {
    this.from = viewOf(source);
    this.to = viewOf(target);
    this.shift = Math.log2(source.BYTES_PER_ELEMENT);
    // Shifts have 32 bits.
    const endOf = ({ byteLength }: NumberArray): number =>
      (Math.min(byteLength, 2 ** 30) - BLOCK_BYTES) >> this.shift;
    this.fromEnd = endOf(source);
    this.toEnd = endOf(target);
  }

  /** Whole blocks beat a loop over entries, whose end the processor cannot predict. */
  copy(first: number, count: number, place: number): void {
    const { from, to, shift } = this;
    if (count > LONG_BYTES >> shift || first + count > this.fromEnd || place + count > this.toEnd)
      return this.target.set(this.source.subarray(first, first + count), place);
    const end = (first + count) << shift;
    for (let at = first << shift, into = place << shift; at < end; at += BLOCK_BYTES, into += BLOCK_BYTES) {
      to.setInt32(into, from.getInt32(at, true), true);
      to.setInt32(into + 4, from.getInt32(at + 4, true), true);
      to.setInt32(into + 8, from.getInt32(at + 8, true), true);
      to.setInt32(into + 12, from.getInt32(at + 12, true), true);
    }
  }
}
