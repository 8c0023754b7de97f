import { suggest } from '../../protocol/suggestion.js';
import { plainKeyword } from '../language/keywords.js';
import { type Problems, SyntaxFault } from '../language/problems.js';
import { Scanner } from '../language/scanner.js';
import type { Source } from '../language/source.js';
import type { Setting } from '../language/syntax.js';
import { LEAF_SHAPES } from '../turtle/leaf-shapes.js';
import { type SettingReader, TURTLE_SETTINGS } from './turtle-settings.js';
import { readWord } from './values.js';
import type { View } from './view.js';

const SETTINGS: Record<string, SettingReader> = {
  ...TURTLE_SETTINGS,
  surface: (value, view) => {
    const letter = readWord(value, 'a letter');
    const at = value.at;
    const name = readWord(value, 'a shape');
    const shape = LEAF_SHAPES.get(name);
    if (!shape) throw new SyntaxFault(at, `unknown shape "${name}"`, suggest(name, LEAF_SHAPES.keys()));
    view.surfaces.set(letter, shape);
  },
};

export const SETTING_KEYS = Object.keys(SETTINGS);

const READERS = new Map(Object.entries(SETTINGS).map(([key, reader]) => [plainKeyword(key), reader]));

export function applySettings(
  settings: readonly Setting[],
  source: Source,
  view: View,
  problems: Problems,
): void {
  for (const { key, start, end } of settings) {
    problems.attempt(source, () => {
      const value = new Scanner(source.text, start, end);
      READERS.get(key)?.(value, view);
      value.expectEnd();
    });
  }
}
