// Matching one production. The string being rewritten is S (symbols) and P (parameters), with the cursor
// at i and p and its end at n. Contexts are always sought in the last word, W and WP, through `near`.

import { SyntaxFault } from '../language/problems.js';
import { type LSystem, type PatternModule, patternsOf, type Production } from '../language/syntax.js';
import { reporting, statementsCode, testCode } from './expression-code.js';
import { Scope, type Tables } from './scope.js';

export const patternText = (modules: readonly PatternModule[]): string =>
  modules
    .map(
      ({ letter, parameters }) =>
        letter + (parameters.length ? `(${parameters.map(({ name }) => name).join(',')})` : ''),
    )
    .join('');

/** `prefix` makes the JavaScript names of its parameters differ from those of other productions. */
export function scopeOf(production: Production, prefix: string, tables: Tables, system: LSystem): Scope {
  const owner = production.label
    ? `production ${production.label}`
    : `the production for ${patternText(production.predecessor)}`;
  const scope = new Scope(tables, system, owner, [...production.before, ...production.after]);
  for (const { at, name } of patternsOf(production).flatMap(({ parameters }) => parameters)) {
    tables.problems.attempt(tables.source, () => {
      if (scope.formals.has(name))
        throw new SyntaxFault(at, `two parameters of this production are named ${name}`);
      scope.formals.set(name, `${prefix}_${scope.formals.size}`);
    });
  }
  return scope;
}

/** Where the search for each context starts. */
export interface Anchors {
  left: string;
  right: string;
}

/** Code that runs `fail` unless the production applies. The first symbol is already known to match. */
export function matchCode(production: Production, scope: Scope, anchors: Anchors, fail: string): string {
  const { left, predecessor, right, before, condition } = production;
  const kindOf = ({ letter, parameters }: PatternModule): number =>
    scope.tables.alphabet.kindOf(letter, parameters.length);
  const bind = ({ parameters }: PatternModule, array: string, offset: string): string[] =>
    parameters.map(({ name }, k) => `${scope.formals.get(name)} = ${array}[${offset} + ${k}];`);
  const contextModule = (module: PatternModule, search: string): string[] => [
    `if ((j = near.${search}) < 0 || W[j] !== ${kindOf(module)}) ${fail};`,
    ...bind(module, 'WP', 'near.offsets[j]'),
  ];

  const lines = production.table ? [`if (!${testCode(production.table, scope)}) ${fail};`] : [];
  let offset = 0;
  predecessor.forEach((module, k) => {
    if (k > 0) lines.push(`if (i + ${k} >= n || S[i + ${k}] !== ${kindOf(module)}) ${fail};`);
    lines.push(...bind(module, 'P', `p + ${offset}`));
    offset += module.parameters.length;
  });

  left
    .toReversed()
    .forEach((module, k) => lines.push(...contextModule(module, `before(${k === 0 ? anchors.left : 'j'})`)));

  let from = anchors.right;
  for (const module of right) {
    if (module.letter === '=' && module.parameters.length === 0) {
      from = `near.branchEnd(${from})`;
      continue;
    }
    lines.push(...contextModule(module, `${module.letter === '[' ? 'next' : 'alongAxis'}(${from})`));
    from = 'j + 1';
  }

  lines.push(statementsCode(before, scope));
  if (condition) lines.push(reporting(scope, () => `if (!${testCode(condition, scope)}) ${fail};`));
  return lines.filter(Boolean).join('\n');
}
