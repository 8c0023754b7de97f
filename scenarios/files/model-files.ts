import { closeSync, existsSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ModelFiles } from '../../plant/rewrite/state.js';
import { DECIMAL } from '../../protocol/common/decimal.js';
import { isWithin, pathFrom } from './confinement.js';
import { reasonOf, sourceFileAt } from './text.js';

const MAX_OPEN_FILES = 64;
const NUMBER = new RegExp(DECIMAL, 'y');
/** A model's folder holds its sources, which a run must not destroy. */
const SOURCE_FILE = /\.(?:l|v|a|e|s|h|con|func|fset|ma[pt]|ya?ml|[mc]?js|ts|sh)$/i;

type OpenFile = { text: string; position: number } | { descriptor: number };

/** The files of fopen. Names are relative to the model's folder, and must stay in it or in an output's. */
export class FolderFiles implements ModelFiles {
  private readonly files = new Map<number, OpenFile>();
  private opened = 0;

  constructor(
    private readonly modelFolder: string,
    private readonly outputFolders: readonly string[],
  ) {}

  open(name: string, mode: string): number | string {
    const path = pathFrom(this.modelFolder, name);
    const cannot = (reason: string): string => `cannot open "${name}": ${reason}`;
    if (![this.modelFolder, ...this.outputFolders].some((folder) => isWithin(folder, path))) {
      throw new Error(cannot("it is outside the model's folder and the output's"));
    }
    if (!/^[rwa][bt]?$/.test(mode)) throw new Error(cannot('the mode must be "r", "w" or "a"'));
    if (this.files.size >= MAX_OPEN_FILES)
      throw new Error(cannot(`the limit of ${MAX_OPEN_FILES} open files is reached`));
    if (mode[0] !== 'r' && (SOURCE_FILE.test(path) || /(?:^|[\\/])\.[^.\\/]/.test(name))) {
      throw new Error(cannot('a model may not write source files or hidden ones'));
    }
    if (mode[0] === 'r' && !existsSync(path)) return cannot('there is no such file');
    try {
      if (mode[0] !== 'r') mkdirSync(dirname(path), { recursive: true });
      this.files.set(
        ++this.opened,
        mode[0] === 'r'
          ? { text: sourceFileAt(path).text, position: 0 }
          : { descriptor: openSync(path, mode[0]) },
      );
      return this.opened;
    } catch (error) {
      throw new Error(cannot(reasonOf(error)), { cause: error });
    }
  }

  write(number: number, text: string): void {
    const file = this.files.get(number);
    if (!file || !('descriptor' in file)) throw new Error(`file ${number} is not open for writing`);
    writeFileSync(file.descriptor, text);
  }

  scan(number: number, format: string): number[] | undefined {
    const file = this.files.get(number);
    if (!file || !('text' in file)) throw new Error(`file ${number} is not open for reading`);
    const skipBlanks = (): void => {
      while (/\s/.test(file.text.charAt(file.position))) file.position++;
    };
    const values: number[] = [];
    for (const [piece, unstored] of format.matchAll(/%(\*)?\d*[lL]?[a-zA-Z]|\S/g)) {
      skipBlanks();
      if (file.position === file.text.length) return values.length > 0 ? values : undefined;
      NUMBER.lastIndex = file.position;
      const matched =
        piece.length > 1 ? NUMBER.exec(file.text)?.[0] : file.text[file.position] === piece && piece;
      if (!matched) break;
      file.position += matched.length;
      if (piece.length > 1 && !unstored) values.push(Number(matched));
    }
    return values;
  }

  close(number: number): void {
    const file = this.files.get(number);
    if (file && 'descriptor' in file) closeSync(file.descriptor);
    this.files.delete(number);
  }

  closeAll(): void {
    for (const number of [...this.files.keys()]) this.close(number);
  }
}
