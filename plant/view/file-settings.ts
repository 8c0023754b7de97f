import { type Location, messageOf } from '../../protocol/common/failure.js';
import { suggest } from '../../protocol/common/suggestion.js';
import { type Problems, SyntaxFault } from '../text/problems.js';
import type { Scanner } from '../text/scanner.js';
import type { SourceFile } from '../text/source.js';
import { LEAF_SHAPES } from '../drawing/leaf-shapes.js';
import { stretched } from '../drawing/surfaces.js';
import { readBackground } from './background-file.js';
import { readContour } from './contour-file.js';
import { readFunctions } from './function-file.js';
import { readSurface, readTriangles } from './surface-file.js';
import { readTexture } from './texture-setting.js';
import { readNumber, readWord, seesNumber } from './values.js';
import type { View } from './view.js';

export interface SettingContext {
  /** Reads a file that the setting names; throws if it may not or cannot. */
  open(name: string): SourceFile;
  problems: Problems;
  /** Of the setting. */
  place: Location;
}

export type FileSettingReader = (value: Scanner, view: View, context: SettingContext) => unknown;

function readFile(value: Scanner, context: SettingContext, alternatives: Iterable<string> = []): SourceFile {
  const at = value.at;
  const name = readWord(value, 'a file name');
  try {
    return context.open(name);
  } catch (error) {
    throw new SyntaxFault(at, `cannot read "${name}": ${messageOf(error)}`, suggest(name, alternatives));
  }
}

const optionalNumber = (value: Scanner): number | undefined =>
  seesNumber(value) ? readNumber(value) : undefined;

const BUILT_IN_SHAPE = new RegExp(`(?:${[...LEAF_SHAPES.keys()].join('|')})(?!\\S)`, 'y');

/** The settings that name other files. */
export const FILE_SETTINGS: Record<string, FileSettingReader> = {
  surface: (value, view, context) => {
    const letter = readWord(value, 'a letter');
    const shape = LEAF_SHAPES.get(value.take(BUILT_IN_SHAPE) ?? '');
    if (shape) return view.surfaces.set(letter, stretched(shape, optionalNumber(value) ?? 1));
    const file = readFile(value, context, LEAF_SHAPES.keys());
    const [size = 1, rows = 0, columns = 0, texture] = [
      optionalNumber(value),
      optionalNumber(value),
      optionalNumber(value),
      optionalNumber(value),
    ];
    value.takeRest();
    return view.surfaces.set(letter, { ...readSurface(file, size, [rows, columns]), texture });
  },
  texture: (value, view, { place }) => readTexture(value, view, place),
  tsurface: (value, view, context) => {
    const [letter, file] = [readWord(value, 'a letter'), readFile(value, context)];
    view.surfaces.set(letter, readTriangles(file, optionalNumber(value) ?? 1));
  },
  contour: (value, view, context) =>
    view.contours.set(readNumber(value), readContour(readFile(value, context))),
  curve: (value, view, context) => view.curves.push(readContour(readFile(value, context))),
  function: (value, view, context) =>
    view.functions.push(...readFunctions(readFile(value, context), optionalNumber(value))),
  'function set': (value, view, context) =>
    view.functions.push(...readFunctions(readFile(value, context), optionalNumber(value))),
  'background scene': (value, view, context) => {
    do view.props = view.props.concat(readBackground(readFile(value, context), context.problems));
    while (value.peek());
  },
};
