import { RunError } from '../../protocol/common/failure.js';
import { counted, LIMITS } from './limits.js';

/** What a newborn module has until it is numbered. */
export const UNNUMBERED = 0;

/** Part of the checkpoint format. */
export interface SavedNumbering {
  firstStep: number;
  firstSerials: number[];
  next: number;
}

/** Hands out one plant's serial numbers. They rise, so a number also tells the step in which its module was born. */
export class Numbering {
  private readonly firstStep: number;
  /** For each step from `firstStep` on. */
  private readonly firstSerials: number[];
  private next: number;

  constructor({ firstStep = 0, firstSerials = [1], next = 1 }: Partial<SavedNumbering>) {
    this.firstStep = firstStep;
    this.firstSerials = [...firstSerials];
    this.next = next;
  }

  startStep(): void {
    this.firstSerials.push(this.next);
  }

  /** Numbers the newborn among the first `length`, from left to right. */
  number(serials: Uint32Array, length: number): void {
    let { next } = this;
    for (let i = 0; i < length; i++) if (serials[i] === UNNUMBERED) serials[i] = next++;
    this.next = next;
    if (next > LIMITS.births)
      throw new RunError('limit', `more than the limit of ${counted(LIMITS.births)} modules have been born`);
  }

  bornIn(serial: number): number {
    const { firstSerials } = this;
    let low = 0;
    // Halves without a branch, which the processor could not predict.
    for (let left = firstSerials.length; left > 1; left -= left >> 1)
      low += (left >> 1) & ((firstSerials[low + (left >> 1)] - serial - 1) >> 31);
    return this.firstStep + low;
  }

  save(): SavedNumbering {
    return { firstStep: this.firstStep, firstSerials: this.firstSerials, next: this.next };
  }
}
