import type { LSystem, Production } from '../language/syntax.js';
import { numberCode, reporting } from './expression-code.js';
import { type Anchors, anchorsInWord, blockCode, type Fit, matchCode, scopeOf } from './match-code.js';
import type { Scope, Tables } from './scope.js';

/** Generates the choice among one rule set's productions, once for each loop that needs it. */
export class ChoiceWriter {
  /** By the kind of the predecessor's first module, in the order of the file. */
  readonly byKind = new Map<number, Production[]>();
  private readonly scopes = new Map<Production, Scope>();

  constructor(productions: readonly Production[], tables: Tables, system: LSystem) {
    productions.forEach((production, i) => {
      const [{ letter, parameters }] = production.predecessor;
      const kind = tables.alphabet.kindOf(letter, parameters.length);
      if (!this.byKind.has(kind)) this.byKind.set(kind, []);
      this.byKind.get(kind)?.push(production);
      this.scopes.set(production, scopeOf(production, `x${i}`, tables, system));
    });
  }

  /** The first production that matches is applied. `apply` must leave the enclosing block. */
  firstMatch(kind: number, fit: Fit, apply: Apply, anchorsOf = anchorsInWord): string {
    return this.candidates(kind, anchorsOf)
      .map(([production, scope]) => {
        const match = matchCode(production, scope, fit, 'break match');
        return `match: {\n${declare(scope)}${match}\n${apply(production, scope, blockCode(production.after, scope))}\n}`;
      })
      .join('\n');
  }

  /** All productions that match compete by weight for the random number `draw`. -1 marks one that did not match. */
  weighted(kind: number, fit: Fit, apply: Apply): string {
    const candidates = this.candidates(kind, anchorsInWord);
    const weighing = candidates.map(([production, scope], k) => {
      const { weight } = production;
      const value = weight
        ? reporting(scope, () => `state.weight(${scope.site(weight.at)}, ${numberCode(weight, scope)})`)
        : 1;
      const match = matchCode(production, scope, fit, 'break match');
      return `${declare(scope)}let weight${k} = -1;\nmatch: {\n${match}\ntotal += weight${k} = ${value};\n}`;
    });
    const choosing = candidates.map(([production, scope], k) => {
      const applied = apply(production, scope, blockCode(production.after, scope));
      return `if (weight${k} >= 0 && (sum += weight${k}) >= draw * total) {\n${applied}\n}`;
    });
    return ['let total = 0, sum = 0;', ...weighing, ...choosing].join('\n');
  }

  private candidates(kind: number, anchorsOf: (production: Production) => Anchors): [Production, Scope][] {
    return (this.byKind.get(kind) ?? []).map((production) => {
      const [scope, { left, right }] = [this.scopes.get(production) as Scope, anchorsOf(production)];
      scope.place = `${left}, ${right}`;
      return [production, scope];
    });
  }
}

/** `after` is the code of the statements that run once the production is chosen. */
export type Apply = (production: Production, scope: Scope, after: string) => string;

const declare = ({ formals }: Scope): string =>
  formals.size > 0 ? `let ${[...formals.values()].map((name) => `${name} = 0`).join(', ')};\n` : '';
