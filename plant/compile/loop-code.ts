// What the generated loops have in common. They read S and P at i and p, up to n, and write OS and OP at o and q.
// They keep these in local variables, and hand them back to the Pass whenever that has work to do.

import { ifNumbered } from './identity-code.js';
import type { Alphabet } from '../word/alphabet.js';
import type { Room } from '../rewrite/pass.js';
import { PARAMETER_SLACK } from '../word/word.js';

/** What a search for a context needs. */
export const LOAD_WORD = `const { word, neighbours: near } = pass;
const W = word.symbols, WP = word.parameters, wordEnd = word.length, { offsets, partner, roles } = near ?? {};
let j = 0, role = 0;`;

export const PREAMBLE = `${LOAD_WORD}
const { out } = pass, v = state.variables;
let OS = out.symbols, OP = out.parameters, o = out.length, q = out.parameterCount, value = 0;`;

export const SAVE_OUTPUT = 'out.length = o; out.parameterCount = q;';
export const LOAD_OUTPUT = 'OS = out.symbols; OP = out.parameters; o = out.length; q = out.parameterCount;';
export const SAVE_CURSOR = 'pass.index = i; pass.offset = p;';
export const LOAD_CURSOR = 'i = pass.index; p = pass.offset;';

/** Reading typed arrays before a loop lets V8 check their types there, and not in every round. */
export const hoisted = (...arrays: string[]): string => arrays.map((array) => `${array}[0];`).join(' ');

export const hasRoom = ({ modules, parameters }: Room): string =>
  `o + ${modules} <= OS.length && q + ${parameters + PARAMETER_SLACK} <= OP.length`;

/** How many applications are sure to have room. */
export const roundsWithRoom = ({ modules, parameters }: Room): string =>
  `Math.min((OS.length - o) / ${modules} | 0, (OP.length - q - ${PARAMETER_SLACK}) / ${parameters} | 0)`;

/** The cases of a switch on a module's kind. A kind without code gets none. */
export const casesCode = ({ letters }: Alphabet, codeOf: (kind: number) => string): string =>
  letters
    .map((_, kind) => {
      const code = codeOf(kind).trim();
      return code && `case ${kind}: {\n${code}\nbreak;\n}\n`;
    })
    .join('');

/** Cases that only copy their module, one for each small number of parameters. A word repeats its successors, so the jump is predicted. */
export function inertCases({ arities }: Alphabet, isInert: (kind: number) => boolean): string {
  const caseFor = (count: number): string => {
    const labels = arities
      .map((own, kind) => (own === count && isInert(kind) ? `case ${kind}: ` : ''))
      .join('');
    const serial = ifNumbered('out.serials[o] = word.serials[i];');
    return (
      labels &&
      `${labels}{${serial}\nOS[o++] = kind; i++;${' OP[q++] = P[p++];'.repeat(count)}\ncontinue;\n}\n`
    );
  };
  return Array.from({ length: PARAMETER_SLACK }, (_, count) => caseFor(count)).join('');
}

/** Copying a fixed number of parameters, some in vain, beats a loop whose length cannot be predicted. */
export function copyModule({ arities }: Alphabet, source: 'word' | 'pending'): string {
  const widest = arities.reduce((a, b) => Math.max(a, b), 0);
  const always = Math.min(widest, PARAMETER_SLACK - 1);
  const lines = Array.from({ length: always }, (_, k) => `OP[q + ${k}] = P[p + ${k}];`);
  if (widest > always) lines.push(`for (let k = ${always}; k < count; k++) OP[q + k] = P[p + k];`);
  const serial = ifNumbered(`out.serials[o] = ${source}.serials[i];`);
  return `const count = arity[kind];${serial}\nOS[o++] = kind;\n${lines.join('\n')}\ni++; p += count; q += count;`;
}
