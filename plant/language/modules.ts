import { parseExpression } from './expressions.js';
import { SyntaxFault } from '../text/problems.js';
import type { Scanner } from '../text/scanner.js';
import type { Expression, Module, PatternModule, SuccessorModule, WordPart } from './syntax.js';

const EMPTY_WORD = /[*εϵ]/y;

/** Reads words. Every character is a letter of its own, unless it starts a declared long name. */
export class ModuleReader {
  private readonly longNames: RegExp;

  /** The names of queries come with their question mark. */
  constructor(longNames: readonly string[]) {
    const longestFirst = longNames
      .toSorted((a, b) => b.length - a.length)
      .map((name) => name.replace('?', '\\?'));
    this.longNames = new RegExp(longestFirst.join('|'), 'y');
  }

  letter(scanner: Scanner): string {
    const at = scanner.at;
    const letter = scanner.take(this.longNames) ?? scanner.take(scanner.peek()) ?? '';
    if (/\p{Cc}|\uFFFD/u.test(letter)) throw new SyntaxFault(at, 'a control character cannot be a symbol');
    return letter;
  }

  /** Up to the end, or to the colon before a weight. */
  successor(scanner: Scanner): { modules: SuccessorModule[]; parts?: WordPart[] } {
    const parts = this.parts(scanner, ':');
    return {
      modules: modulesIn(parts),
      parts: parts.some(({ type }) => type !== 'modules') ? parts : undefined,
    };
  }

  /** A predecessor or a context. */
  pattern(scanner: Scanner): PatternModule[] {
    return this.word(scanner, '<>:', () => {
      const at = scanner.at;
      const name = scanner.takeName();
      if (name) return { at, name };
      throw scanner.unexpected(
        "a parameter's name",
        'to match a value, name it and test it: A(x) : x == 1 --> …',
      );
    });
  }

  private parts(scanner: Scanner, stops: string): WordPart[] {
    const parts: WordPart[] = [];
    while (!stops.includes(scanner.peek())) {
      if (startsControl(scanner)) parts.push(scanner.nested(() => this.control(scanner)));
      else
        parts.push({
          type: 'modules',
          modules: this.word(scanner, stops, () => parseExpression(scanner), true),
        });
    }
    return parts;
  }

  private control(scanner: Scanner): WordPart {
    const at = scanner.at;
    const group = (): WordPart[] => {
      scanner.expect('(');
      const parts = this.parts(scanner, '):');
      scanner.expect(')');
      return parts;
    };
    if (scanner.take(/if\s*\(/y)) {
      const condition = parseExpression(scanner);
      scanner.expect(')');
      const then = group();
      const hasElse = scanner.take(/else(?=\s*(?:if\s*)?\()/y);
      return {
        type: 'if',
        condition,
        then,
        otherwise: !hasElse
          ? []
          : scanner.sees('(')
            ? group()
            : [scanner.nested(() => this.control(scanner))],
      };
    }
    scanner.take(/for\s*\(/y);
    const name = scanner.take(/[A-Za-z_]\w*(?=\s*=(?!=))/y);
    let first: Expression = { type: 'number', at, value: 1 };
    if (name) {
      scanner.expect('=');
      first = parseExpression(scanner);
      scanner.expect(',');
    }
    const last = parseExpression(scanner);
    scanner.expect(')');
    return { type: 'for', at, name, first, last, body: group() };
  }

  private word<P>(
    scanner: Scanner,
    stops: string,
    readParameter: () => P,
    endsAtControl = false,
  ): Module<P>[] {
    const modules: Module<P>[] = [];
    while (!stops.includes(scanner.peek()) && !(endsAtControl && startsControl(scanner))) {
      if (scanner.take(EMPTY_WORD)) continue;
      const at = scanner.at;
      if (scanner.sees('(')) throw new SyntaxFault(at, 'these parameters follow no symbol');
      if (scanner.sees(')')) throw new SyntaxFault(at, 'this ")" closes nothing');
      const letter = this.letter(scanner);
      modules.push({ at, letter, parameters: scanner.take('(') ? scanner.list(')', readParameter) : [] });
    }
    return modules;
  }
}

/** To cpfg `if(x)` is two modules, but one parenthesis straight after another is an error. Only that makes a keyword. */
function startsControl(scanner: Scanner): boolean {
  const rest = scanner.lookAt(/(?:for|if)\s*\([^]*/y);
  if (!rest) return false;
  let depth = 0;
  for (const { 0: bracket, index } of rest.matchAll(/[()]/g)) {
    depth += bracket === '(' ? 1 : -1;
    if (depth === 0) return /^\s*\(/.test(rest.slice(index + 1));
  }
  return false;
}

function modulesIn(parts: readonly WordPart[]): SuccessorModule[] {
  return parts.flatMap((part) =>
    part.type === 'modules'
      ? part.modules
      : modulesIn(part.type === 'for' ? part.body : [...part.then, ...part.otherwise]),
  );
}
