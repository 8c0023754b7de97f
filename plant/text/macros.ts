import { counted, LIMITS } from '../word/limits.js';
import type { Problems } from './problems.js';
import { isSpace, type Token, trimmed } from './tokens.js';

export interface Macro {
  /** Absent for a macro that takes no parentheses. */
  parameters?: string[];
  body: Token[];
}

/** Tokens still to be read, the next one last. A string marks where that macro's expansion ends. */
type Pending = (Token | string)[];

/** C-style macros. `#` and `##` in a body are turtle symbols, not operators. */
export class Macros {
  readonly definitions = new Map<string, Macro>();
  readonly used = new Set<string>();
  private readonly active = new Set<string>();
  /** A macro's name within its own expansion, which must never expand again. */
  private readonly spent = new WeakSet<Token>();
  private producedTokens = 0;

  constructor(private readonly problems: Problems) {}

  expand(tokens: readonly Token[], depth = 0): Token[] {
    const pending: Pending = tokens.toReversed();
    const output: Token[] = [];
    for (let token = this.take(pending); token; token = this.take(pending)) {
      const macro =
        token.kind === 'name' && !this.spent.has(token) ? this.definitions.get(token.text) : undefined;
      if (macro && this.active.has(token.text)) this.spent.add(token);
      if (!macro || this.spent.has(token) || (macro.parameters && !opensCall(pending))) {
        output.push(token);
        continue;
      }
      const expansion = this.substitute(token, macro, pending, depth);
      this.used.add(token.text);
      this.active.add(token.text);
      pending.push(token.text);
      for (let i = expansion.length - 1; i >= 0; i--) pending.push(expansion[i]);
    }
    return output;
  }

  private take(pending: Pending): Token | undefined {
    let next = pending.pop();
    for (; typeof next === 'string'; next = pending.pop()) this.active.delete(next);
    return next;
  }

  private substitute(use: Token, { parameters, body }: Macro, pending: Pending, depth: number): Token[] {
    const { file, offset } = use;
    if (depth > LIMITS.nesting) {
      this.problems.fatal(file.locate(offset), `macro calls are nested past the limit of ${LIMITS.nesting}`);
    }
    const values = parameters ? this.readArguments(use, parameters, pending) : [];
    const expanded = values.map((value) => this.expand(value, depth + 1));
    return body.flatMap((token) => {
      const argument = token.kind === 'name' && parameters?.includes(token.text);
      const piece = argument
        ? (expanded[parameters?.indexOf(token.text) ?? 0] ?? [])
        : [{ ...token, file, offset, macro: use.text }];
      this.producedTokens += Math.max(1, piece.length);
      if (this.producedTokens > LIMITS.macroTokens) {
        const limit = counted(LIMITS.macroTokens);
        this.problems.fatal(file.locate(offset), `macro expansion is past the limit of ${limit} tokens`);
      }
      return piece;
    });
  }

  private readArguments(use: Token, parameters: readonly string[], pending: Pending): Token[][] {
    const values: Token[][] = [];
    let depth = 0;
    for (let token = this.take(pending); ; token = this.take(pending)) {
      if (!token)
        this.problems.fatal(use.file.locate(use.offset), `the call of the macro ${use.text} has no ")"`);
      if (token.text === ')' && --depth === 0) break;
      const separates = (token.text === '(' && ++depth === 1) || (token.text === ',' && depth === 1);
      if (separates) values.push([]);
      else values.at(-1)?.push(token.kind === 'newline' ? { ...token, kind: 'blank', text: ' ' } : token);
    }
    const given = values.length === 1 && parameters.length === 0 && values[0].every(isSpace) ? [] : values;
    if (given.length !== parameters.length) {
      const takes = `${parameters.length} argument${parameters.length === 1 ? '' : 's'}`;
      this.problems.error(
        use.file.locate(use.offset),
        `the macro ${use.text} takes ${takes}, not ${given.length}`,
      );
    }
    return given.map(trimmed);
  }
}

function opensCall(pending: Pending): boolean {
  const next = pending.findLast((token) => typeof token !== 'string' && token.kind !== 'blank');
  return typeof next === 'object' && next.text === '(';
}
