import { Column } from '../../protocol/common/column.js';
import type { Neighbours } from './neighbours.js';
import type { Word } from '../word/word.js';

/**
 * The modules that are worth testing for a match: the active ones, and the one before each signal. Most of a plant only
 * waits for a signal. Searching for the few others costs as much as testing all, so there are candidates only where the
 * turtle has noted them on its way.
 */
export class Candidates {
  private nextActive = 0;
  private nextSignalled = 0;

  /** Both lists are in order, and end with the word's length. */
  private constructor(
    private readonly active: Int32Array,
    private readonly signalled: Int32Array,
  ) {}

  static of({ symbols, length, format, index }: Word, near?: Neighbours): Candidates | undefined {
    if (!index?.active || !format.signals || !near) return undefined;
    const { active } = index;
    const { isSignal } = format.signals;
    const signalled = new Column(Int32Array);
    for (let k = 0; k + 1 < active.length; k++)
      if (isSignal[symbols[active[k]]]) signalled.push(near.before(active[k]));
    signalled.push(length);
    return new Candidates(active, signalled.view().sort());
  }

  /** The first such module from `index` on, or the word's length. `index` must never go back. */
  from(index: number): number {
    const { active, signalled } = this;
    while (active[this.nextActive] < index) this.nextActive++;
    while (signalled[this.nextSignalled] < index) this.nextSignalled++;
    return Math.min(active[this.nextActive], signalled[this.nextSignalled]);
  }
}
