import { Column } from '../../protocol/column.js';
import type { QueryTable } from '../../protocol/messages.js';
import type { Word } from '../rewrite/word.js';
import type { Pose } from './pose.js';
import type { Pen } from './sketch.js';

/** A table for the environment, and where in the word its rows came from. */
export interface Asked {
  table: QueryTable;
  module: Int32Array;
  /** Where each row's parameters start. */
  offset: Int32Array;
}

/** Collects the query modules of one name. */
export class QueryCollector {
  private readonly position = new Column(Float32Array);
  private readonly heading = new Column(Float32Array);
  private readonly stem = new Column(Int32Array);
  private readonly sweepStart = new Column(Float32Array);
  private readonly sweepEnd = new Column(Float32Array);
  private readonly sweepRadius = new Column(Float32Array);
  private readonly firstValue = new Column(Uint32Array);
  private readonly values = new Column(Float64Array);
  private readonly module = new Column(Int32Array);
  private readonly offset = new Column(Int32Array);

  constructor(private readonly name: string) {
    this.firstValue.push(0);
  }

  add(word: Word, module: number, offset: number, pose: Pose, { stem, sweep, inPixels }: Pen): void {
    const start = sweep?.start ?? pose.position;
    const end = sweep?.end ?? start;
    this.position.push3(pose.x, pose.y, pose.z);
    this.heading.push3(pose.hx, pose.hy, pose.hz);
    this.stem.push(stem);
    this.sweepStart.push3(start[0], start[1], start[2]);
    this.sweepEnd.push3(end[0], end[1], end[2]);
    this.sweepRadius.push(inPixels ? 0 : (sweep?.radius ?? 0));
    for (let k = 0; k < word.format.arity[word.symbols[module]]; k++)
      this.values.push(word.parameters[offset + k]);
    this.firstValue.push(this.values.length);
    this.module.push(module);
    this.offset.push(offset);
  }

  /** `drawnBy` gives, for each module of the word, its first organ and how many it drew. */
  finish(drawnBy: { first: Int32Array; count: Uint32Array }): Asked {
    const module = this.module.view();
    const table: QueryTable = {
      name: this.name,
      position: this.position.view(),
      heading: this.heading.view(),
      stem: this.stem.view(),
      sweepStart: this.sweepStart.view(),
      sweepEnd: this.sweepEnd.view(),
      sweepRadius: this.sweepRadius.view(),
      firstOrgan: module.map((index) => drawnBy.first[index + 1]),
      organCount: Uint32Array.from(module, (index) => drawnBy.count[index + 1]),
      firstValue: this.firstValue.view(),
      values: this.values.view(),
    };
    return { table, module, offset: this.offset.view() };
  }
}

/** The index in the word that an organ's or an image module's origin stands for. */
export const moduleOf = (origin: number): number => (origin < 0 ? ~origin : origin);

export function organsByModule(
  origins: Int32Array,
  wordLength: number,
): { first: Int32Array; count: Uint32Array } {
  const first = new Int32Array(wordLength + 1).fill(-1);
  const count = new Uint32Array(wordLength + 1);
  for (let organ = 0; organ < origins.length; organ++) {
    const module = moduleOf(origins[organ]);
    if (count[module]++ === 0) first[module] = organ;
  }
  return { first, count };
}
