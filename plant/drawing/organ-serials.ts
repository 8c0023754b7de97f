import { Column, type ScratchArray } from '../../protocol/common/column.js';
import { ORGAN_KINDS, type Organs } from '../../protocol/geometry/organs.js';
import { moduleOf } from '../word/image.js';
import { LIMITS } from '../word/limits.js';
import type { Numbering } from '../word/numbering.js';
import type { Word } from '../word/word.js';

const KINDS = ORGAN_KINDS.length;

/** An organ's number among those of its kind that its module draws. */
export const rankOf = (serial: number): number => Math.floor(serial / LIMITS.births / KINDS);

/** The first parameter of a CUT_MARK for an organ that is no stem. A stem's is its rank. */
export const markOf = (kind: number, rank: number): number => -(KINDS * rank + kind);

/**
 * An organ is known by its module and its place in what that draws: it is the n-th stem, leaf or other organ there.
 * Its serial is the module's plus a thousand million times the place. The organ of a plain F or ~ has the place 0.
 */
export class OrganSerials {
  private readonly serial: Column<Float64Array>;
  private readonly born: Column<Uint32Array>;
  /** For each module and kind: how many organs it has drawn. */
  private readonly drawn: Uint32Array;

  constructor(
    private readonly word: Word,
    private readonly numbering: Numbering,
    expected: number,
    scratch?: ScratchArray<Uint32Array>,
  ) {
    this.serial = new Column(Float64Array, expected);
    this.born = new Column(Uint32Array, expected);
    this.drawn = scratch?.filled(KINDS * word.length, 0) ?? new Uint32Array(KINDS * word.length);
  }

  add(origin: number, kind: number): void {
    const own = (this.word.serials as Uint32Array)[moduleOf(origin)];
    const place = KINDS * this.skip(origin, kind) + (origin < 0 ? kind : 0);
    const organ = this.serial.extend(1);
    this.born.extend(1);
    this.serial.data[organ] = own + LIMITS.births * place;
    this.born.data[organ] = this.numbering.bornIn(own);
  }

  /** Counts an organ that a cut has taken, so that those after it keep their places. Gives its number among its kind. */
  skip(origin: number, kind: number): number {
    return this.drawn[KINDS * moduleOf(origin) + kind]++;
  }

  /** Of the next such organ. */
  rankFor(origin: number, kind: number): number {
    return this.drawn[KINDS * moduleOf(origin) + kind];
  }

  serialOf(organ: number): number {
    return this.serial.data[organ];
  }

  finish(): Pick<Organs, 'serial' | 'born'> {
    return { serial: this.serial.view(), born: this.born.view() };
  }
}
