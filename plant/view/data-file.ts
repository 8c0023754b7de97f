import { numbersIn } from '../../protocol/common/decimal.js';
import { inputError, type InputError } from '../../protocol/common/failure.js';
import type { Vector } from '../../protocol/geometry/vector.js';
import type { SourceFile } from '../text/source.js';
import { plainCharacters } from '../text/tokens.js';

/** Reads the files that vlab's editors write: lines of numbers, and lines of the form `key: value`. */
export class DataFile {
  private readonly lines: { text: string; offset: number }[];
  private next = 0;

  constructor(readonly file: SourceFile) {
    const text = plainCharacters(file.text).replace(/\/\*[^]*?\*\//g, (comment) =>
      comment.replace(/[^\n]/g, ' '),
    );
    this.lines = Array.from(text.matchAll(/\S.*/g), ({ 0: line, index }) => ({
      text: line.trim(),
      offset: index,
    }));
  }

  /** '' at the end. */
  peek(): string {
    return this.lines.at(this.next)?.text ?? '';
  }

  line(wanted: string): string {
    if (this.next === this.lines.length) throw this.fault(`the file ends before ${wanted}`);
    return this.lines[this.next++].text;
  }

  /** The `key: value` lines from here on, by their keys in lower case. */
  fields(): Map<string, string> {
    const fields = new Map<string, string>();
    for (let match; (match = /^([A-Za-z ]+):\s*(.*)$/.exec(this.peek())); this.next++)
      fields.set(match[1].toLowerCase(), match[2]);
    return fields;
  }

  /** The numbers of the next line, of which there must be at least `least`. */
  numbers(least: number, wanted: string): number[] {
    const numbers = numbersIn(this.line(wanted));
    if (numbers.length < least || !numbers.every(Number.isFinite)) throw this.fault(`expected ${wanted}`);
    return numbers;
  }

  vector(wanted: string): Vector {
    const [x, y, z] = this.numbers(3, wanted);
    return [x, y, z];
  }

  /** About the line that was read last. */
  fault(message: string): InputError {
    return inputError(message, this.file.locate(this.lines.at(Math.max(0, this.next - 1))?.offset ?? 0));
  }
}
