import { suggest } from '../../protocol/common/suggestion.js';
import { SIGNATURES } from './functions.js';
import { SyntaxFault } from '../text/problems.js';
import type { Call, Expression } from './syntax.js';

const ARGUMENT_KINDS = new Map([
  ['n', 'a number'],
  ['s', 'a string in quotes'],
  ['a', 'an address such as &x'],
]);

const kindOf = ({ type }: Expression): string => (type === 'string' ? 's' : type === 'address' ? 'a' : 'n');

export function checkCall({ at, name, values }: Call): void {
  const signature = SIGNATURES.get(name);
  if (signature === undefined)
    throw new SyntaxFault(at, `unknown function "${name}"`, suggest(name, SIGNATURES.keys()));
  const letters = signature.replace('*', '');
  const least = letters.replace(/[A-Z]/g, '').length;
  const most = signature.endsWith('*') ? Infinity : letters.length;
  if (values.length < least || values.length > most) {
    const range =
      most === Infinity ? `at least ${least}` : least === most ? `${least}` : `${least} or ${most}`;
    throw new SyntaxFault(
      at,
      `${name} takes ${range} argument${range.endsWith('1') ? '' : 's'}, not ${values.length}`,
    );
  }
  values.forEach((value, i) => {
    const wanted = letters[Math.min(i, letters.length - 1)].toLowerCase();
    if (kindOf(value) !== wanted)
      throw new SyntaxFault(value.at, `${name} needs ${ARGUMENT_KINDS.get(wanted)} here`);
  });
}
