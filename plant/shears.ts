import { lastAtOrBefore } from '../protocol/common/sorted.js';
import type { Cuts } from '../protocol/conversation/messages.js';
import { MESH, STEM, TUBE } from '../protocol/geometry/organs.js';
import { CUT_MARK } from './word/alphabet.js';
import { moduleOf } from './word/image.js';
import { Word } from './word/word.js';
import { type Asked, organsByModule } from './turtle/queries.js';
import { markOf, rankOf } from './drawing/organ-serials.js';
import type { Drawing } from './drawing/sketch.js';

/** Queries by which a model learns that a stem was cut, and so takes charge of what stands on the stub. */
const NOTICES = ['Clip', 'Contact'];

/** The word with each cut stem shortened, and without what that stem carried. */
export function applyCuts(word: Word, drawing: Drawing, asked: readonly Asked[], cuts: Cuts): Word {
  return new Shears(word, drawing, asked).apply(cuts);
}

/** For any organ, where `applyCuts` takes only stems. */
export function withoutOrgan(word: Word, drawing: Drawing, organ: number): Word {
  const shears = new Shears(word, drawing, []);
  return drawing.organs.kind[organ] === STEM
    ? shears.apply({ organ: Int32Array.of(organ), kept: Float64Array.of(0) })
    : shears.pick(organ);
}

class Shears {
  private readonly out: Word;
  private readonly offsets: Int32Array;
  private readonly partner: Int32Array;
  private readonly drawnBy: ReturnType<typeof organsByModule>;
  /** Of each table, in the order of the word. */
  private readonly notices: Int32Array[];
  /** The next module to be copied, and how many branches are open there. */
  private index = 0;
  private depth = 0;

  constructor(
    private readonly word: Word,
    private readonly drawing: Drawing,
    asked: readonly Asked[],
  ) {
    this.out = new Word(word.format, word.length, word.parameterCount, word.numbering);
    ({ offsets: this.offsets, partner: this.partner } = word.indexed());
    this.drawnBy = organsByModule(drawing.origin, word.length);
    this.notices = asked.filter(({ table }) => NOTICES.includes(table.name)).map(({ module }) => module);
  }

  apply({ organ, kept }: Cuts): Word {
    for (let first = 0, end = 0; first < organ.length; first = end) {
      const module = moduleOf(this.drawing.origin[organ[first]]);
      while (end < organ.length && moduleOf(this.drawing.origin[organ[end]]) === module) end++;
      // A stem that has already fallen with another needs no cut.
      if (module < this.index) continue;
      const cuts = new Map(Array.from(organ.subarray(first, end), (stem, i) => [stem, kept[first + i]]));
      this.cutModule(module, cuts);
    }
    this.copyUpTo(this.word.length);
    this.out.numberNewborn();
    return this.out;
  }

  /** A leaf's module goes with it, unless that draws more or is a turtle command. The turtle is then told to leave it out. */
  pick(organ: number): Word {
    const { origin, organs } = this.drawing;
    const module = moduleOf(origin[organ]);
    if (origin[organ] < 0 && this.drawnBy.count[module] === 1) {
      this.copyUpTo(this.firstMarkOf(module));
      this.index = module + 1;
    } else {
      this.copyUpTo(module);
      const mark = markOf(organs.kind[organ], rankOf(organs.serial?.[organ] ?? 0));
      this.out.append(this.word.format.alphabet.kindOf(CUT_MARK, 2), [mark, 0]);
    }
    this.copyUpTo(this.word.length);
    this.out.numberNewborn();
    return this.out;
  }

  private firstMarkOf(module: number): number {
    let first = module;
    while (first > this.index && this.letter(first - 1) === CUT_MARK) first--;
    return first;
  }

  private cutModule(module: number, cuts: Map<number, number>): void {
    const { origin, depth, organs } = this.drawing;
    const [[stem, kept]] = cuts;
    const firstMark = this.firstMarkOf(module);
    this.copyUpTo(firstMark);
    const isPlain = origin[stem] >= 0 && organs.shape[stem] === TUBE && 'FG'.includes(this.letter(module));
    if (isPlain && firstMark === module) this.shorten(module, kept);
    else if (organs.shape[stem] !== MESH) this.mark(firstMark, module, cuts);
    this.index = module + 1;
    // A stem in a branch of the module's image carries nothing outside that image.
    if ([...cuts.keys()].some((cut) => depth[cut] <= this.depth)) this.dropCarried();
  }

  private shorten(module: number, kept: number): void {
    const { word } = this;
    const values = Array.from(word.parameters.subarray(this.offsets[module], this.offsets[module + 1]));
    values[0] = (values[0] ?? 1) * kept;
    if (kept > 0)
      this.out.append(
        word.format.alphabet.kindOf(this.letter(module), values.length),
        values,
        word.serials?.[module],
      );
  }

  /** Only the homomorphism knows how this module's parameters make its length, so the turtle is told instead. */
  private mark(firstMark: number, module: number, cuts: Map<number, number>): void {
    const { word, out, offsets } = this;
    const marks = new Map<number, number>();
    for (let i = firstMark; i < module; i++)
      marks.set(word.parameters[offsets[i]], word.parameters[offsets[i] + 1]);
    for (const [stem, kept] of cuts) {
      const ordinal = this.drawing.ordinal[stem];
      marks.set(ordinal, kept * (marks.get(ordinal) ?? 1));
    }
    for (const mark of marks) out.append(word.format.alphabet.kindOf(CUT_MARK, 2), mark);
    out.appendFrom(word, module, offsets[module], 1);
  }

  /**
   * Drops the rest of the branch. If the stub has a ?Clip or a ?Contact, the modules between the cut and the next organ
   * stay, so that the model can answer the cut; branches among them go.
   */
  private dropCarried(): void {
    const stub: number[] = [];
    let onStub = true;
    let i = this.index;
    for (; i < this.word.length && this.letter(i) !== ']'; i++) {
      if (this.letter(i) === '[') i = this.partner[i];
      else if ((onStub &&= this.drawnBy.count[i] === 0)) stub.push(i);
    }
    if (stub.some((module) => this.notices.some((modules) => holds(modules, module)))) {
      for (const module of stub) this.out.appendFrom(this.word, module, this.offsets[module], 1);
    }
    this.index = Math.min(i, this.word.length);
  }

  private copyUpTo(end: number): void {
    const { symbols, format } = this.word;
    const { nesting } = format.alphabet;
    let { depth } = this;
    for (let i = this.index; i < end; i++) {
      const change = nesting[symbols[i]];
      if (change > 0 && this.partner[i] < end) i = this.partner[i];
      else depth = Math.max(0, depth + change);
    }
    this.depth = depth;
    this.out.appendFrom(this.word, this.index, this.offsets[this.index], end - this.index);
    this.index = end;
  }

  private letter(index: number): string {
    return this.word.format.alphabet.letters[this.word.symbols[index]];
  }
}

const holds = (sorted: Int32Array, value: number): boolean => sorted[lastAtOrBefore(sorted, value)] === value;
