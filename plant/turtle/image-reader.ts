import { commandLength } from '../word/command-names.js';
import type { Image } from '../word/image.js';

/** A place in an image, and the module that stands there. */
export class ImageReader {
  protected readonly letters: readonly string[];
  /** The cursor. A step that reads more than one module moves it to the last of them. */
  protected index = 0;
  protected offset = 0;
  private sourceOffsets: Int32Array | undefined = undefined;

  constructor(protected readonly image: Image) {
    this.letters = image.word.format.alphabet.letters;
  }

  /** Moves to the last symbol of the command at the cursor, and gives the letters after the first. */
  protected readCommand(): string {
    const { word } = this.image;
    let name = '';
    for (let more = commandLength(word, this.index, word.length) - 1; more > 0; more--) {
      this.step();
      name += this.letter();
    }
    return name;
  }

  protected step(): void {
    const { symbols, format } = this.image.word;
    this.offset += format.arity[symbols[this.index++]];
  }

  protected letter(index = this.index): string {
    return this.letters[this.kind(index)];
  }

  protected kind(index = this.index): number {
    return this.image.word.symbols[index];
  }

  /** The first parameter, if there is one. */
  protected value(): number | undefined {
    const { parameters, format } = this.image.word;
    return format.arity[this.kind()] > 0 ? parameters[this.offset] : undefined;
  }

  protected values(): number[] {
    const { parameters, format } = this.image.word;
    const values = new Array<number>(format.arity[this.kind()]);
    for (let k = 0; k < values.length; k++) values[k] = parameters[this.offset + k];
    return values;
  }

  protected origin(): number {
    return this.image.origins?.[this.index] ?? this.index;
  }

  protected sourceOffset(module: number): number {
    if (!this.image.origins) return this.offset;
    this.sourceOffsets ??= this.image.source.indexed().offsets;
    return this.sourceOffsets[module];
  }
}
