// V8 optimises a pass's loop as a whole, and again whenever a production is first applied. That takes longer than
// most plants take to grow. So long stretches of a production get functions of their own, which are optimised only
// if they are hot. Models whose constants differ only there then share their loops.

import type { Scope } from './scope.js';

/** A call costs little beside so much code. */
const LEAST_CHARACTERS = 400;

/** `code` may read the scope's parameters and the variables that are `used`, and must assign to none of them. */
export function outlined(code: string, scope: Scope, used: readonly string[] = []): string {
  if (code.length < LEAST_CHARACTERS) return code;
  const mentioned = new Set(code.match(/\w+/g));
  const known = new Set([...used, ...scope.formals.values(), ...(scope.place.match(/[a-z]\w*/gi) ?? [])]);
  const names = ['state', 'v', ...[...known].filter((name) => mentioned.has(name))].join(', ');
  const number = scope.tables.outlined.push(`(${names}) => {\nlet value = 0;\n${code}\n}`) - 1;
  return `state.parts.outlined[${number}](${names});`;
}
