import { parseExpression } from './expressions.js';
import { SyntaxFault } from './problems.js';
import type { Scanner } from './scanner.js';
import type { Module, PatternModule, SuccessorModule } from './syntax.js';

const EMPTY_WORD = /[*εϵ]/y;

/** Reads words. Every character is a letter of its own, unless it starts a declared long name. */
export class ModuleReader {
  private readonly longNames: RegExp | undefined;

  /** The names of queries come with their question mark. */
  constructor(longNames: readonly string[]) {
    const longestFirst = longNames
      .toSorted((a, b) => b.length - a.length)
      .map((name) => name.replace('?', '\\?'));
    this.longNames = longNames.length > 0 ? new RegExp(longestFirst.join('|'), 'y') : undefined;
  }

  letter(scanner: Scanner): string {
    const at = scanner.at;
    const letter = (this.longNames && scanner.take(this.longNames)) ?? scanner.take(scanner.peek()) ?? '';
    if (/\p{Cc}|\uFFFD/u.test(letter)) throw new SyntaxFault(at, 'a control character cannot be a symbol');
    return letter;
  }

  /** Up to the end, or to the colon before a weight. */
  successor(scanner: Scanner): SuccessorModule[] {
    return this.word(scanner, ':', () => parseExpression(scanner));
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

  private word<P>(scanner: Scanner, stops: string, readParameter: () => P): Module<P>[] {
    const modules: Module<P>[] = [];
    while (!stops.includes(scanner.peek())) {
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
