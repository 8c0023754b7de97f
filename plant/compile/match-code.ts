// Matching one production. The string being rewritten is S (symbols) and P (parameters), with the cursor
// at i and p and its end at n. Contexts are always sought in the last word, W and WP, through `near`.

import { SyntaxFault } from '../language/problems.js';
import { type LSystem, type PatternModule, patternsOf, type Production } from '../language/syntax.js';
import { IGNORED, OPENS } from '../rewrite/neighbours.js';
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
  /** A variable, at first -1, in which productions share the next module along the axis. */
  found?: string;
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
    ...bind(module, 'WP', 'offsets[j]'),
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

  // The commonest searches are written out, since a call costs as much as they do.
  const { ring, contextFilter } = scope.system;
  const isSimple =
    !ring && (!contextFilter || contextFilter.letters.has(']') === (contextFilter.mode === 'consider'));
  const opened: string[] = [];
  let from = anchors.right;
  right.forEach((module, k) => {
    if (module.letter === '=' && module.parameters.length === 0) {
      from = isSimple && opened.length > 0 ? `partner[${opened.at(-1)}]` : `near.branchEnd(${from})`;
      return;
    }
    if (ring)
      lines.push(...contextModule(module, `${module.letter === '[' ? 'next' : 'alongAxis'}(${from})`));
    else {
      const passed = module.letter === '[' ? IGNORED : IGNORED | OPENS;
      const search = `for (j = ${from}; j < wordEnd && ((role = roles[W[j]]) & ${passed}) !== 0; j++) if (role === ${OPENS}) j = partner[j];`;
      const found = k === 0 && module.letter !== '[' && anchors.found;
      lines.push(
        found ? `if ((j = ${found}) < 0) {\n${search}\n${found} = j;\n}` : search,
        `if (j >= wordEnd || W[j] !== ${kindOf(module)}) ${fail};`,
        ...bind(module, 'WP', 'offsets[j]'),
      );
    }
    if (module.letter === ']') opened.pop();
    if (module.letter === '[') lines.push(`const ${opened[opened.push(`opening${k}`) - 1]} = j;`);
    from = 'j + 1';
  });

  lines.push(statementsCode(before, scope));
  if (condition) lines.push(reporting(scope, () => `if (!${testCode(condition, scope)}) ${fail};`));
  return lines.filter(Boolean).join('\n');
}
