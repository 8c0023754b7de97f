// Matching one production. The string being rewritten is S (symbols) and P (parameters), with the cursor
// at i and p and its end at n. Contexts are always sought in the last word, W and WP, through `near`.

import {
  isIgnored,
  type LSystem,
  type PatternModule,
  patternsOf,
  type Production,
  type Statement,
} from '../language/syntax.js';
import { assignedNames } from '../language/walk.js';
import { IGNORED, OPENS } from '../rewrite/neighbours.js';
import { reporting, statementsCode, testCode } from './expression-code.js';
import { outlined } from './outlining.js';
import { Scope, type Tables } from './scope.js';

const patternText = (modules: readonly PatternModule[]): string =>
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
  for (const parameter of patternsOf(production).flatMap(({ parameters }) => parameters))
    tables.problems.attempt(tables.source, () =>
      scope.bind(parameter, `${prefix}_${scope.formals.size}`, 'production'),
    );
  return scope;
}

/** One of a production's two blocks of statements. */
export function blockCode(statements: readonly Statement[], scope: Scope): string {
  const code = statementsCode(statements, scope);
  return [...assignedNames(statements)].some((name) => scope.formals.has(name))
    ? code
    : outlined(code, scope);
}

/** Where the search for each context starts. */
export interface Anchors {
  left: string;
  right: string;
  /** A variable that holds the index of the next module along the axis, if that is known. */
  found?: string;
}

export const anchorsInWord = ({ predecessor }: Production): Anchors => ({
  left: 'i',
  right: `i + ${predecessor.length}`,
});

/** Gives code that runs `fail` unless the symbols fit the production, and that binds its contexts' parameters. */
export type Fit = (production: Production, scope: Scope, fail: string) => string;

export const searching =
  (anchorsOf: (production: Production) => Anchors): Fit =>
  (production, scope, fail) =>
    searchCode(production, scope, anchorsOf(production), fail, (module) =>
      bindCode(module, 'WP', 'offsets[j]', scope),
    );

export const contextsWithParameters = ({ left, right }: Production): PatternModule[] =>
  [...left, ...right].filter(({ parameters }) => parameters.length > 0);

export const bindCode = (
  { parameters }: PatternModule,
  array: string,
  offset: string,
  scope: Scope,
): string =>
  parameters.map(({ name }, k) => `${scope.formals.get(name)} = ${array}[${offset} + ${k}];`).join('\n');

const skipsBranch = ({ letter, parameters }: PatternModule): boolean =>
  letter === '=' && parameters.length === 0;

/** Whether a right context that starts so is about the next module along the axis. */
export const followsAxis = (first: PatternModule): boolean => first.letter !== '[' && !skipsBranch(first);

/** Sets j to the first module from `from` on that is not ignored, or to the word's end or beyond. */
export const rightwardCode = (from: string, passesBranches: boolean): string =>
  `for (j = ${from}; j < wordEnd && ((role = roles[W[j]]) & ${passesBranches ? IGNORED | OPENS : IGNORED}) !== 0; j++) if (role === ${OPENS}) j = partner[j];`;

/** Code that runs `fail` unless the production applies. The first symbol is already known to match. */
export function matchCode(production: Production, scope: Scope, fit: Fit, fail: string): string {
  const { table, predecessor, before, condition } = production;
  const lines = [table && `if (!${testCode(table, scope)}) ${fail};`, fit(production, scope, fail)];
  let offset = 0;
  for (const module of predecessor) {
    lines.push(bindCode(module, 'P', `p + ${offset}`, scope));
    offset += module.parameters.length;
  }
  lines.push(blockCode(before, scope));
  if (condition) lines.push(reporting(scope, () => `if (!${testCode(condition, scope)}) ${fail};`));
  return lines.filter(Boolean).join('\n');
}

/** Compares the symbols. `use` gives the code for a context module with parameters, which has been found at j. */
export function searchCode(
  { left, predecessor, right }: Production,
  { tables, system }: { tables: Tables; system: LSystem },
  anchors: Anchors,
  fail: string,
  use: (module: PatternModule) => string,
): string {
  const kindOf = ({ letter, parameters }: PatternModule): number =>
    tables.alphabet.kindOf(letter, parameters.length);
  const used = (module: PatternModule): string => (module.parameters.length > 0 ? use(module) : '');
  const contextModule = (module: PatternModule, search: string): string =>
    `if ((j = near.${search}) < 0 || W[j] !== ${kindOf(module)}) ${fail};\n${used(module)}`;

  const lines = [
    ...predecessor.map((module, k) =>
      k > 0 ? `if (i + ${k} >= n || S[i + ${k}] !== ${kindOf(module)}) ${fail};` : '',
    ),
    ...left.toReversed().map((module, k) => contextModule(module, `before(${k === 0 ? anchors.left : 'j'})`)),
  ];

  // The commonest searches are written out, since a call costs as much as they do.
  const isSimple = !system.ring && !isIgnored(']', system);
  const opened: string[] = [];
  let from = anchors.right;
  right.forEach((module, k) => {
    if (skipsBranch(module)) {
      from = isSimple && opened.length > 0 ? `partner[${opened.at(-1)}]` : `near.branchEnd(${from})`;
      return;
    }
    if (system.ring)
      lines.push(contextModule(module, `${module.letter === '[' ? 'next' : 'alongAxis'}(${from})`));
    else {
      const found = k === 0 && followsAxis(module) && anchors.found;
      lines.push(
        found ? `j = ${found};` : rightwardCode(from, module.letter !== '['),
        `if (j >= wordEnd || W[j] !== ${kindOf(module)}) ${fail};`,
        used(module),
      );
    }
    if (module.letter === ']') opened.pop();
    if (module.letter === '[') lines.push(`const ${opened[opened.push(`opening${k}`) - 1]} = j;`);
    from = 'j + 1';
  });
  return lines.filter(Boolean).join('\n');
}
