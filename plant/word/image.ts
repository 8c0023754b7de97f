import type { Word } from './word.js';

/** A word as the turtle reads it: after the homomorphism, if there is one. */
export interface Image {
  word: Word;
  source: Word;
  /** For each module: the index in the source of the one that it is a copy of, or ~index of the one that made it. Absent if the image is the source itself. */
  origins?: Int32Array;
}

/** The index in the word that an organ's or an image module's origin stands for. */
export const moduleOf = (origin: number): number => (origin < 0 ? ~origin : origin);
