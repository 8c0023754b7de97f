import { ampleLike, expectToFill } from './ample-memory.js';
import { PARAMETER_SLACK, Word, type WordFormat } from './word.js';

/** Smaller words come from memory that is in use anyway. */
const LEAST_MODULES = 2 ** 16;
/** A weak reference lasts to the end of its turn, and a larger image should not. */
const MOST_IMAGE_MODULES = 2 ** 21;

/** Touching fresh memory costs as much as rewriting does, so a word that nobody reads any more lends its arrays to a later one. */
export class SpareWord {
  private spare: Word | undefined = undefined;

  /** With room for so many modules and values, of which the share `likely` is expected to be used. */
  take(format: WordFormat, modules: number, values: number, likely: number): Word {
    const { spare } = this;
    if (modules < LEAST_MODULES) return new Word(format, modules, values);
    this.spare = undefined;
    const word = new Word(format);
    const fits =
      spare && spare.symbols.length >= modules && spare.parameters.length >= values + PARAMETER_SLACK;
    word.symbols = fits ? spare.symbols : ampleLike(word.symbols, modules, format.maxModules + 1);
    word.parameters = fits ? spare.parameters : ampleLike(word.parameters, values + PARAMETER_SLACK);
    expectToFill(word.symbols, likely * modules);
    expectToFill(word.parameters, likely * values);
    return word;
  }

  /** After `word` has been rewritten into `next`. */
  giveUp(word: Word, next: Word): void {
    this.spare = word.length >= LEAST_MODULES && word.symbols !== next.symbols ? word : undefined;
  }
}

interface SpareImage {
  word: Word;
  origins: Int32Array<ArrayBuffer>;
}

/** The turtle reads an image once, so all plants of a model write theirs into the same arrays. */
const spareImages = new WeakMap<WordFormat, WeakRef<SpareImage>>();

export function takeSpareImage(format: WordFormat): SpareImage | undefined {
  const spare = spareImages.get(format)?.deref();
  spareImages.delete(format);
  if (!spare) return undefined;
  const { symbols, parameters } = spare.word;
  return { word: Object.assign(new Word(format), { symbols, parameters }), origins: spare.origins };
}

export function giveUpImage(word: Word, origins: SpareImage['origins']): void {
  if (word.length < MOST_IMAGE_MODULES) spareImages.set(word.format, new WeakRef({ word, origins }));
}
