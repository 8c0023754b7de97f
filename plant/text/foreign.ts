import { inputError } from '../../protocol/common/failure.js';
import type { SourceFile } from './source.js';

const LANGUAGES: [name: string, signs: RegExp][] = [
  [
    'an XL (GroIMP) model',
    /^[ \t]*import\s+(?:static\s+)?de\.grogra|==>|^[ \t]*(?:public|protected)\s+void\s+\w+\s*\(/m,
  ],
  [
    'an lpfg (L+C) model',
    /#\s*include\s*[<"]lpfgall\.h|^[ \t]*module\s+\w+\s*\(\s*(?:float|int|double)\b|\bn?produce\b[^\n:]*;/m,
  ],
  [
    'an L-Py model',
    /^[ \t]*(?:from\s+\S+\s+import\b|import\s+\w+|def\s+\w+\s*\(.*\)\s*:|(?:production|interpretation)\s*:\s*$|n?produce\s)/m,
  ],
];

/** Throws if the file is written for another L-system program. */
export function refuseForeignLanguage(file: SourceFile): void {
  const code = file.text.replace(/\/\*[^]*?\*\/|\/\/.*|"[^"\n]*"(?<!\.h")/g, (text) =>
    text.replace(/[^\n]/g, ' '),
  );
  for (const [name, signs] of LANGUAGES) {
    const sign = signs.exec(code);
    if (!sign) continue;
    throw inputError(
      `this looks like ${name}, and Espalier reads the cpfg language`,
      file.locate(sign.index + sign[0].search(/\S/)),
      'write each rule as "predecessor : condition --> successor"; docs/language.md has the syntax',
    );
  }
}
