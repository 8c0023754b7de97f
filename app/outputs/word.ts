import { wordPieces } from '../../plant/word/print.js';
import type { Content, Result } from './output.js';

/** A line for each plant. */
export function* words({ last }: Result): Content {
  for (const { word } of last.plants) {
    yield* wordPieces(word);
    yield '\n';
  }
}
