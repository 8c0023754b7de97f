// The function that lists the modules whose surroundings fit a production. It looks only at symbols, so its list
// holds for as long as they do. An entry in E is the module's index, then slots for each pattern of its kind: where
// the parameters of each context module start, or just 0. The first slot is -1 if the pattern does not fit.

import { isIgnored, type PatternModule, patternsOf, type Production } from '../language/syntax.js';
import { contextRoles, IGNORED } from '../rewrite/neighbours.js';
import type { Signals } from '../word/word.js';
import { casesCode, hoisted, LOAD_WORD } from './loop-code.js';
import {
  anchorsInWord,
  bindCode,
  contextsWithParameters,
  type Fit,
  followsAxis,
  rightwardCode,
  searchCode,
} from './match-code.js';
import type { PassRules } from './pass-rules.js';

interface Entry {
  size: number;
  /** Productions with the same symbols share their slots. */
  patterns: Map<string, { production: Production; slot: number }>;
  /** Whether every module of the kind is listed. */
  isCertain: boolean;
}

const needsSearch = (production: Production): boolean => patternsOf(production).length > 1;

const patternKey = ({ left, predecessor, right }: Production): string =>
  JSON.stringify(
    [left, predecessor, right].map((modules) =>
      modules.map(({ letter, parameters }) => [letter, parameters.length]),
    ),
  );

export class MatchIndexWriter {
  /** The size of the largest entry. */
  readonly widest: number;
  private readonly entries: (Entry | undefined)[];

  constructor(private readonly rules: PassRules) {
    this.entries = rules.tables.alphabet.letters.map((_, kind) => this.entryOf(kind));
    this.widest = this.entries.reduce((most, entry) => Math.max(most, entry?.size ?? 0), 1);
  }

  entrySize(kind: number): number | undefined {
    return this.entries[kind]?.size;
  }

  /** Reads the match index, from the entry at `entry`. */
  fitOf(kind: number): Fit {
    return (production, scope, fail) => {
      const slot = this.entries[kind]?.patterns.get(patternKey(production))?.slot;
      if (slot === undefined) return '';
      const bindings = contextsWithParameters(production).map(
        (module, k) => `j = E[entry + ${slot + k}];\n${bindCode(module, 'WP', 'j', scope)}`,
      );
      return [`if (E[entry + ${slot}] < 0) ${fail};`, ...bindings].join('\n');
    };
  }

  code(): string {
    const { alphabet } = this.rules.tables;
    const isIdle = contextRoles(alphabet, this.rules.system).map((role, kind) =>
      Number(role === IGNORED && !this.entries[kind]),
    );
    return `const isIdle = Uint8Array.from([${isIdle.join()}]);
function findMatches(pass, found, i, candidates) {
${LOAD_WORD}
const S = W, n = wordEnd, E = found.entries, room = E.length - ${this.widest};
let e = 0;
${hoisted('S', 'E', 'offsets', 'partner', 'roles')}
for (; i < n && e <= room; i++) {
if (candidates !== undefined && (i = candidates.from(i)) === n) break;
switch (S[i]) {
${casesCode(alphabet, (kind) => this.listingCode(kind))}}
}
found.length = e; found.end = i;
}`;
  }

  signals(): Signals | undefined {
    const { system, tables } = this.rules;
    // A search to the left always jumps over branches, but one to the right enters them if brackets are ignored.
    if (isIgnored('[', system) || isIgnored(']', system)) return undefined;
    const roles = contextRoles(tables.alphabet, system);
    const awaited = this.entries.map((entry, kind) =>
      roles[kind] === 0 ? this.awaitedBy(entry) : undefined,
    );
    const signals = new Set(awaited.flatMap((kinds) => kinds ?? []));
    return {
      isSignal: this.entries.map((_, kind) => signals.has(kind)),
      isActive: this.entries.map(
        (entry, kind) => signals.has(kind) || (entry !== undefined && !awaited[kind]),
      ),
    };
  }

  /** The kinds of which one must come next along the axis, if no production fits otherwise. */
  private awaitedBy(entry: Entry | undefined): number[] | undefined {
    if (!entry || entry.isCertain) return undefined;
    const followers = [...entry.patterns.values()].map(({ production }) => this.followerOf(production));
    return followers.every((follower) => follower !== undefined) ? [...new Set(followers)] : undefined;
  }

  private entryOf(kind: number): Entry | undefined {
    const { rules } = this;
    const isCut = rules.isCut(kind);
    const writers = rules.depth > 0 && !isCut ? [rules.first, rules.further] : [rules.first];
    const productions = writers.flatMap(({ byKind }) => byKind.get(kind) ?? []);
    if (productions.length === 0 && !isCut) return undefined;
    // A table's condition is evaluated before the pattern is looked at, and may draw a random number.
    const isCertain = isCut || productions.some((production) => !needsSearch(production) || production.table);
    const entry: Entry = { size: 1, patterns: new Map(), isCertain };
    for (const production of productions.filter(needsSearch)) {
      const key = patternKey(production);
      if (entry.patterns.has(key)) continue;
      entry.patterns.set(key, { production, slot: entry.size });
      entry.size += contextsWithParameters(production).length || 1;
    }
    return entry;
  }

  private listingCode(kind: number): string {
    const entry = this.entries[kind];
    if (!entry) return '';
    const patterns = [...entry.patterns.values()];
    const followers = patterns.map(({ production }) => this.followerOf(production));
    const searches = patterns.map(({ production, slot }, k) =>
      this.patternCode(production, slot, followers[k] !== undefined),
    );
    const lines = [
      `let fits = ${entry.isCertain};`,
      ...searches,
      `if (fits) { E[e] = i; e += ${entry.size}; }`,
    ];
    // Most modules are ruled out by the one that follows them, and the idle ones between need no second look.
    const awaited = this.awaitedBy(entry);
    if (awaited) {
      const differs = awaited.map((follower) => `W[j] !== ${follower}`).join(' && ');
      lines.unshift(`if (j >= n || (${differs})) { i = next - 1; break; }`);
    }
    if (followers.some((follower) => follower !== undefined))
      lines.unshift(
        'let next = i + 1;\nwhile (next < n && isIdle[S[next]] !== 0) next++;',
        rightwardCode('next', true),
        'const ahead = j;',
      );
    return lines.join('\n');
  }

  /** The kind that the production needs next along the axis. */
  private followerOf({ predecessor, right }: Production): number | undefined {
    const { system, tables } = this.rules;
    if (system.ring || predecessor.length > 1 || right.length === 0 || !followsAxis(right[0]))
      return undefined;
    return tables.alphabet.kindOf(right[0].letter, right[0].parameters.length);
  }

  private patternCode(production: Production, slot: number, knowsAhead: boolean): string {
    const contexts = contextsWithParameters(production);
    const note = (module: PatternModule): string => `const start${contexts.indexOf(module)} = offsets[j];`;
    const anchors = { ...anchorsInWord(production), found: knowsAhead ? 'ahead' : undefined };
    const stores = contexts.map((_, k) => `E[e + ${slot + k}] = start${k};`);
    return `E[e + ${slot}] = -1;
match: {
${searchCode(production, this.rules, anchors, 'break match', note)}
${stores.join(' ') || `E[e + ${slot}] = 0;`}
fits = true;
}`;
  }
}
