import { locatedAt } from '../../protocol/common/failure.js';
import type { Image } from '../word/image.js';
import type { BlockName } from '../language/syntax.js';
import { LIMITS } from '../word/limits.js';
import { Pass } from './pass.js';
import type { Program } from './program.js';
import { giveUpImage, type SpareWord, takeSpareImage } from '../word/spare-word.js';
import { type Host, ModelState } from './state.js';
import { Subsystems } from './subsystems.js';
import { giveUpIndex } from '../word/word-index.js';
import type { Numbering } from '../word/numbering.js';
import { Word } from '../word/word.js';

/** Untouched memory costs nothing, so a word gets room to grow somewhat faster than it last did. */
const GROWTH_MARGIN = 1.25;
const LARGEST_EXPECTED_GROWTH = 4;
const IMAGE_GROWTH = 2;

/** The successive words of one plant. */
export class Derivation {
  readonly state: ModelState;
  word: Word;
  private growth = 1;

  constructor(
    private readonly program: Program,
    host: Host,
    salt: number,
    /** Only if no word is read after it has been rewritten. */
    private readonly spare?: SpareWord,
    numbering?: Numbering,
  ) {
    this.state = new ModelState(program, host, salt, program.choiceSeed);
    this.word = new Word(program.format, 64, 64, numbering);
    program.fillArrays(this.state);
    program.blocks[0].start(this.state);
    this.locatingLimits(() => program.writeAxiom(this.word, this.state));
    this.word.numberNewborn();
  }

  step(): void {
    const { state } = this;
    state.step++;
    state.loopsLeft = LIMITS.loopIterationsPerStep;
    this.runBlock('starteach');
    const before = this.word;
    // Symbols that have outlasted one step will likely outlast this one, which then writes no new word.
    const growth = before.index?.isSteady ? 0 : this.growth * GROWTH_MARGIN;
    before.numbering?.startStep();
    const rules = before.numbering ? this.program.numberedGrowth() : this.program.growth;
    const pass = new Pass(before, this.roomFor(before, growth, before.numbering, this.spare), rules);
    this.run(pass, state, true);
    this.word = pass.out;
    this.word.numberNewborn();
    this.spare?.giveUp(before, this.word);
    giveUpIndex(before, this.word);
    this.growth = Math.min(Math.max(1, this.word.length / (before.length || 1)), LARGEST_EXPECTED_GROWTH);
    this.runBlock('endeach');
  }

  finish(): void {
    this.state.survey(this.word);
    new Subsystems(this.program, this.word, this.state, true).finish();
    this.runBlock('end');
  }

  /** The homomorphism's statements and random numbers act on `state`. The image is good until the next is made. */
  image(word: Word, state: ModelState): Image {
    const { homomorphism, homomorphismSeed } = this.program;
    if (!homomorphism) return { word, source: word };
    const { random } = state;
    if (homomorphismSeed !== undefined) {
      state.random = random.copy();
      state.srand(homomorphismSeed);
    }
    const spare = takeSpareImage(word.format);
    const pass = new Pass(word, spare?.word ?? this.roomFor(word, IMAGE_GROWTH), homomorphism);
    if (spare) pass.origins.data = spare.origins;
    this.run(pass, state, false);
    state.random = random;
    pass.trace(word.length, pass.out.length, pass.out.length);
    if (pass.out.symbols !== word.symbols) giveUpImage(pass.out, pass.origins.data);
    return { word: pass.out, source: word, origins: pass.origins.view() };
  }

  private roomFor(
    { length, parameterCount, format }: Word,
    growth: number,
    numbering?: Numbering,
    spare?: SpareWord,
  ): Word {
    const capacity = Math.min(length * growth + 64, format.maxModules + 1);
    const values = parameterCount * growth + 64;
    return (
      spare?.take(format, capacity, values, 1 / GROWTH_MARGIN) ??
      new Word(format, capacity, values, numbering)
    );
  }

  private run(pass: Pass, state: ModelState, grows: boolean): void {
    const subsystems = new Subsystems(this.program, pass.word, state, grows);
    state.survey(pass.word);
    this.locatingLimits(() => pass.run(state, subsystems));
    pass.out.calls = subsystems.calls;
  }

  private runBlock(name: BlockName): void {
    this.state.survey(this.word);
    this.program.blocks[0][name](this.state);
  }

  private locatingLimits(write: () => void): void {
    locatedAt(this.program.file, this.state.step, write);
  }
}
