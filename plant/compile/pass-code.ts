// The loop over a word. It reads S and P at i and p, up to n, and writes OS and OP at o and q.
// It keeps these in local variables, and hands them back to the Pass whenever that has work to do.

import { hasContext, type LSystem, type Production, type RuleSet } from '../language/syntax.js';
import { FRAME_SIZE, subsystemChange } from '../rewrite/pass.js';
import { PARAMETER_SLACK } from '../rewrite/word.js';
import { COMMAND_PREFIXES } from '../turtle/command-names.js';
import { type Apply, ChoiceWriter } from './choice-code.js';
import type { Anchors } from './match-code.js';
import type { Tables } from './scope.js';
import { parameterCount, partsCode, successorCode, type Target } from './successor-code.js';

export interface PassCode {
  /** An expression whose value is a RunRules. */
  code: string;
  room: { modules: number; parameters: number };
}

const OUTPUT: Target = { word: 'out', symbols: 'OS', parameters: 'OP', index: 'o', offset: 'q' };
const PENDING: Target = { word: 'pending', symbols: 'S', parameters: 'P', index: 'n', offset: 'top' };
const REVISED: Target = { word: '', symbols: 'S', parameters: 'R', index: 'i', offset: 'p' };

const PREAMBLE = `const { word, out, neighbours: near } = pass, v = state.variables;
const W = word.symbols, WP = word.parameters, wordEnd = word.length, { offsets, partner, roles } = near ?? {};
let OS = out.symbols, OP = out.parameters, o = out.length, q = out.parameterCount, j = 0, role = 0, value = 0;`;
const SAVE_OUTPUT = 'out.length = o; out.parameterCount = q;';
const LOAD_OUTPUT = 'OS = out.symbols; OP = out.parameters; o = out.length; q = out.parameterCount;';
const SAVE_CURSOR = 'pass.index = i; pass.offset = p;';
const LOAD_CURSOR = 'i = pass.index; p = pass.offset;';

const anchorsInWord = ({ predecessor }: Production): Anchors => ({
  left: 'i',
  right: `i + ${predecessor.length}`,
});

const anchorsWithMemory = (production: Production): Anchors => ({
  ...anchorsInWord(production),
  found: production.predecessor.length === 1 ? 'ahead' : undefined,
});

/** Productions, each followed at once by the decomposition of its successor. */
export function growthCode(system: LSystem, tables: Tables): PassCode {
  const { growth, decomposition } = system;
  const hasWeights = (productions: readonly Production[]): boolean =>
    productions.some(({ weight }) => weight);
  const writer = new PassWriter(tables, system, growth, decomposition, decomposition.maximumDepth, false);
  if (growth.seed !== undefined) return writer.write(() => true);
  if (tables.model.textbook && hasWeights(growth.productions)) return writer.write(hasWeights);
  return hasContext([growth, decomposition]) && tables.model.systems.length === 1
    ? writer.writeSkimming()
    : writer.write();
}

export function homomorphismCode(system: LSystem, tables: Tables): PassCode {
  const { homomorphism } = system;
  const first = homomorphism.maximumDepth > 0 ? homomorphism : { ...homomorphism, productions: [] };
  return new PassWriter(tables, system, first, homomorphism, homomorphism.maximumDepth - 1, true).write();
}

class PassWriter {
  private readonly first: ChoiceWriter;
  private readonly further: ChoiceWriter;
  private readonly expands: boolean;
  private readonly room: PassCode['room'];

  /** `rules` apply to the word, and `furtherRules` to what those make of it, to a depth of `depth`. */
  constructor(
    private readonly tables: Tables,
    system: LSystem,
    rules: RuleSet,
    private readonly furtherRules: RuleSet,
    private readonly depth: number,
    private readonly isImage: boolean,
  ) {
    this.first = new ChoiceWriter(rules.productions, tables, system);
    this.further =
      rules === furtherRules ? this.first : new ChoiceWriter(furtherRules.productions, tables, system);
    this.expands = furtherRules.productions.length > 0 && (depth > 0 || furtherRules.warnsAtDepth);
    const successors = [...rules.productions, ...furtherRules.productions].map(({ successor }) => successor);
    const largest = (sizes: number[]): number => sizes.reduce((a, b) => Math.max(a, b), 1);
    this.room = {
      modules: largest(successors.map(({ length }) => length)),
      parameters: largest([...successors.map(parameterCount), ...tables.alphabet.arities]),
    };
  }

  /** `competes` says which productions are chosen by weight. Without it no random number is drawn. */
  write(competes?: (productions: readonly Production[]) => boolean): PassCode {
    const { alphabet, model } = this.tables;
    const cases = alphabet.letters.map((letter, kind) => {
      if (model.systems.length > 1 && subsystemChange(letter, alphabet.arities[kind]) !== 0)
        return `case ${kind}: pass.isAtCall = true; break scan;`;
      const productions = this.first.byKind.get(kind) ?? [];
      const method = productions.length > 0 && competes?.(productions) ? 'weighted' : 'firstMatch';
      const body = [this.first[method](kind, anchorsInWord, this.applyToWord(0)), this.unmatched(kind)]
        .join('\n')
        .trim();
      return body && `case ${kind}: {\n${body}\nbreak;\n}`;
    });
    const code = `(() => {
${this.expands ? this.expandFunction() : ''}
return function run(pass, state) {
${PREAMBLE}
const S = W, P = WP, n = word.length;
let i = pass.index, p = pass.offset;
scan: while (i < n && ${this.hasRoom()}) {
const kind = S[i];
${competes ? 'const draw = state.choice.uniform();' : ''}
switch (kind) {
${cases.filter(Boolean).join('\n')}
}
${this.copyModule()}
}
${SAVE_CURSOR} ${SAVE_OUTPUT}
};
})()`;
    return { code, room: this.room };
  }

  /**
   * Where contexts have had the word indexed anyway, the loop need not copy as it goes. Modules from `from` on wait
   * until a production changes the symbols, and one that only changes its module's parameters writes them in R.
   */
  writeSkimming(): PassCode {
    const { alphabet } = this.tables;
    const catchUp = `${SAVE_OUTPUT}\npass.catchUp(from, i, ${this.room.modules}, ${this.room.parameters});\n${LOAD_OUTPUT}`;
    let revises = false;
    const apply =
      (depth: number): Apply =>
      (production, scope, after) => {
        if (!this.keepsKind(production))
          return `${catchUp}\nfrom = i + ${production.predecessor.length};\n${this.applyToWord(depth)(production, scope, after)}`;
        revises = true;
        return `${after}\n${successorCode(production.successor, REVISED, scope)}\ni++;\ncontinue;`;
      };
    const cases = alphabet.letters.map((letter, kind) => {
      const isCut = letter === '%' && alphabet.arities[kind] === 0;
      const cut = `${catchUp}\n${SAVE_CURSOR}\npass.skipCut();\nfrom = i = pass.index;\ncontinue;`;
      const unmatched = isCut
        ? cut
        : this.depth > 0
          ? this.further.firstMatch(kind, anchorsInWord, apply(1))
          : '';
      const body = [this.first.firstMatch(kind, anchorsWithMemory, apply(0)), unmatched].join('\n').trim();
      return body && `case ${kind}: {\n${body}\nbreak;\n}`;
    });
    const code = `(() => {
${this.expands ? this.expandFunction() : ''}
const isActive = Uint8Array.from([${cases.map((body) => Number(body !== '')).join()}]);
return function run(pass, state) {
${PREAMBLE}
const S = W, P = WP, n = word.length${revises ? ', R = pass.revisedParameters()' : ''};
const { nextActive } = word.index;
let i = 0, from = 0;
while (i < n) {
if (nextActive !== undefined) i = nextActive[i];
else while (i < n && isActive[S[i]] === 0) i++;
if (i === n) break;
const kind = S[i];
let p = offsets[i], ahead = -1;
switch (kind) {
${cases.filter(Boolean).join('\n')}
}
i++;
}
${SAVE_OUTPUT}
pass.finishSkimming(from, isActive);
};
})()`;
    return { code, room: this.room };
  }

  private keepsKind({ predecessor, successor, parts }: Production): boolean {
    const [before, after] = [predecessor, successor].map(([first, second]) =>
      first && !second ? this.tables.alphabet.kindOf(first.letter, first.parameters.length) : NaN,
    );
    return before === after && !parts && !this.further.byKind.has(after);
  }

  private hasRoom(): string {
    return `o + ${this.room.modules} <= OS.length && q + ${this.room.parameters + PARAMETER_SLACK} <= OP.length`;
  }

  /** Copying a fixed number of parameters, some in vain, beats a loop whose length cannot be predicted. */
  private copyModule(): string {
    const widest = this.tables.alphabet.arities.reduce((a, b) => Math.max(a, b), 0);
    const always = Math.min(widest, PARAMETER_SLACK - 1);
    const lines = Array.from({ length: always }, (_, k) => `OP[q + ${k}] = P[p + ${k}];`);
    if (widest > always) lines.push(`for (let k = ${always}; k < count; k++) OP[q + k] = P[p + k];`);
    return `const count = arity[kind];\nOS[o++] = kind;\n${lines.join('\n')}\ni++; p += count; q += count;`;
  }

  /** Writes the successor, and has it expanded further from `depth` on. */
  private applyToWord(depth: number): Apply {
    return ({ predecessor, successor, parts }, scope, after) => {
      const { alphabet } = this.tables;
      const [modules, parameters] = [successor.length, parameterCount(successor)];
      const mayExpand =
        this.expands &&
        successor.some(({ letter, parameters: own }) =>
          this.further.byKind.has(alphabet.kindOf(letter, own.length)),
        );
      const expansion = `expand(pass, state, start, startOffset, ${depth}, i, i + ${predecessor.length});`;
      return [
        after,
        'const start = o, startOffset = q;',
        parts
          ? partsCode(parts, OUTPUT, scope)
          : `${successorCode(successor, OUTPUT, scope)}\no += ${modules}; q += ${parameters};`,
        mayExpand ? `${SAVE_OUTPUT}\n${expansion}\n${LOAD_OUTPUT}` : '',
        this.isImage ? 'pass.trace(i, start, o);' : '',
        `i += ${predecessor.length}; p += ${parameterCount(predecessor)};`,
        'continue;',
      ].join('\n');
    };
  }

  /** What becomes of a module that no production matched, if it is not simply copied. */
  private unmatched(kind: number): string {
    const { letters, arities } = this.tables.alphabet;
    if (this.isImage) {
      if (!COMMAND_PREFIXES.includes(letters[kind])) return '';
      return `${SAVE_CURSOR} ${SAVE_OUTPUT}\npass.copyCommand();\n${LOAD_CURSOR} ${LOAD_OUTPUT}\ncontinue;`;
    }
    if (letters[kind] === '%' && arities[kind] === 0)
      return `${SAVE_CURSOR}\npass.skipCut();\n${LOAD_CURSOR}\ncontinue;`;
    // A decomposition may then match it where it stands, together with the modules that follow it.
    return this.depth > 0 ? this.further.firstMatch(kind, anchorsInWord, this.applyToWord(1)) : '';
  }

  /**
   * Rewrites what was just written, depth first. S and P are a stack of successors: the one being read
   * ends at n and top, and `frames` holds the cursor and the ends of each that it interrupted.
   */
  private expandFunction(): string {
    const anchors = (): Anchors => ({ left: 'leftOf', right: 'rightOf' });
    const cases = this.tables.alphabet.letters.map((letter, kind) => {
      const command =
        this.isImage && COMMAND_PREFIXES.includes(letter)
          ? 'commandEnd = i + commandLength(pending, i, n);'
          : '';
      const body = this.further.firstMatch(kind, anchors, this.applyToPending) + command;
      return body && `case ${kind}: {\n${body}\nbreak;\n}`;
    });
    return `function expand(pass, state, start, startOffset, firstDepth, leftOf, rightOf) {
pass.startExpansion(start, startOffset);
${PREAMBLE}
const { pending } = pass;
let S = pending.symbols, P = pending.parameters, n = pending.length, top = pending.parameterCount;
let i = 0, p = 0, depth = firstDepth, commandEnd = 0, frames = pass.frames;
for (;;) {
if (i === n) {
if (depth === firstDepth) break;
const frame = --depth * ${FRAME_SIZE};
i = frames[frame]; p = frames[frame + 1]; n = frames[frame + 2]; top = frames[frame + 3];
commandEnd = 0;
continue;
}
const kind = S[i];
if (i >= commandEnd${this.furtherRules.warnsAtDepth ? '' : ` && depth < ${this.depth}`}) choice: switch (kind) {
${cases.filter(Boolean).join('\n')}
}
if (!(${this.hasRoom()})) {
${SAVE_OUTPUT}
out.reserve(${this.room.modules}, ${this.room.parameters});
${LOAD_OUTPUT}
}
${this.copyModule()}
}
${SAVE_OUTPUT}
}`;
  }

  private readonly applyToPending: Apply = ({ at, predecessor, successor, parts }, scope, after) => {
    const site = scope.site(at);
    const [modules, parameters] = [successor.length, parameterCount(successor)];
    const warning = `if (depth >= ${this.depth}) { state.reachedDepth(${site}); break choice; }`;
    const plain =
      (): string => `if (n + ${modules} > S.length || top + ${parameters + PARAMETER_SLACK} > P.length) {
pending.length = n; pending.parameterCount = top;
pending.reserve(${modules}, ${parameters});
S = pending.symbols; P = pending.parameters;
}
${successorCode(successor, PENDING, scope)}
n += ${modules}; top += ${parameters};`;
    return `${this.furtherRules.warnsAtDepth ? warning : ''}
${after}
frames = pass.deepen(state, ${site}, depth);
const frame = depth++ * ${FRAME_SIZE};
frames[frame] = i + ${predecessor.length}; frames[frame + 1] = p + ${parameterCount(predecessor)};
frames[frame + 2] = i = n; frames[frame + 3] = p = top;
${parts ? partsCode(parts, PENDING, scope) : plain()}
continue;`;
  };
}
