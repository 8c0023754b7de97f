import type { Diagnostic, Location } from '../protocol/failure.js';
import { compileProgram, type Program } from './compile/program.js';
import { refuseForeignLanguage } from './language/foreign.js';
import { hasFrame, parseModel } from './language/parse.js';
import { preprocess, type PreprocessOptions } from './language/preprocess.js';
import { Problems } from './language/problems.js';
import type { Source, SourceFile } from './language/source.js';
import { type ModelSyntax, type SuccessorModule, wordsOf } from './language/syntax.js';
import { plainCharacters } from './language/tokens.js';
import { LIMITS } from './limits.js';
import { declaredQuery } from './turtle/actions.js';
import { TURTLE_QUERIES } from './turtle/command-names.js';
import { applySettings, SETTING_KEYS } from './view/settings.js';
import { defaultView, type View } from './view/view.js';

/** A compiled model. Any number of plants can grow from one. */
export interface Model {
  program: Program;
  view: View;
  syntax: ModelSyntax;
  source: Source;
  derivationLength?: number;
  /** Whether ?P, ?H, ?L or ?U can come to stand in a word. */
  asksTurtle: boolean;
  /** The queries for the environment, each with a place where the model makes one. */
  queries: Map<string, Location>;
  constants: Map<string, number>;
  macroNames: Set<string>;
  warnings: Diagnostic[];
}

export interface ModelOptions extends Pick<PreprocessOptions, 'include' | 'overrides'> {
  maxModules?: number;
}

/** Throws an InputError with every error that it can find. */
export function compileModel(file: SourceFile, options: ModelOptions = {}): Model {
  refuseForeignLanguage(file);
  const problems = new Problems();
  const view = defaultView();
  const textbook = !hasFrame(plainCharacters(file.text));
  const { source, constants, macroNames } = preprocess(file, { ...options, textbook }, problems);
  const syntax = parseModel(source, SETTING_KEYS, problems);
  applySettings(syntax.settings, source, view, problems);
  view.drawingLetters = syntax.drawingLetters;
  if (syntax.systems.length === 0) problems.throwErrors();

  const { maxModules = LIMITS.modules } = options;
  const none = (): never => {
    throw new Error('there is no view file to name it');
  };
  const curves = { func: none, point: none, length: none };
  const program = compileProgram(
    { syntax, source, curves, macroNames: [...macroNames], maxModules },
    problems,
  );
  const asked = wordsOf(syntax).flatMap(queriesIn);
  const forEnvironment = asked.filter(({ name }) => !TURTLE_QUERIES.includes(name));
  return {
    program,
    view,
    syntax,
    source,
    derivationLength: syntax.systems[0].derivationLength,
    asksTurtle: forEnvironment.length < asked.length,
    queries: new Map(forEnvironment.toReversed().map(({ name, at }) => [name, source.locate(at)])),
    constants,
    macroNames,
    warnings: problems.warnings,
  };
}

function queriesIn(word: readonly SuccessorModule[]): { name: string; at: number }[] {
  return word.flatMap(({ letter, at }, i) => {
    const next = word.at(i + 1)?.letter ?? '';
    const name = letter === '?' && [...TURTLE_QUERIES, 'E'].includes(next) ? next : declaredQuery(letter);
    return name ? [{ name, at }] : [];
  });
}
