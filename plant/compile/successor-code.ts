import type { Expression, SuccessorModule } from '../language/syntax.js';
import { foldedValue, literal, numberCode, reporting } from './expression-code.js';
import type { Scope } from './scope.js';

/** The names of the arrays to write into, and of the positions in them. */
export interface Target {
  symbols: string;
  parameters: string;
  index: string;
  offset: string;
}

/** From this length on, constant modules are copied from a table. */
const LONG_RUN = 32;
/** The least number that 32 bits round to infinity. */
const SINGLE_OVERFLOW = 2 ** 128 - 2 ** 103;

export const parameterCount = (modules: readonly { parameters: unknown[] }[]): number =>
  modules.reduce((count, { parameters }) => count + parameters.length, 0);

/** Writes the modules at the target, which has room for them, without moving its positions. */
export function successorCode(modules: readonly SuccessorModule[], target: Target, scope: Scope): string {
  const { alphabet, runs } = scope.tables;
  const kinds = modules.map(({ letter, parameters }) => alphabet.kindOf(letter, parameters.length));
  const constants = modules.map(({ parameters }) =>
    parameters.map((parameter) => constantOf(parameter, scope)),
  );
  const lines: string[] = [];
  for (let index = 0, offset = 0, runEnd = 0; index < modules.length;) {
    runEnd = Math.max(runEnd, index);
    while (runEnd < modules.length && !constants[runEnd].includes(undefined)) runEnd++;
    if (runEnd - index >= LONG_RUN) {
      const parameters = constants.slice(index, runEnd).flat() as number[];
      const run = runs.push({ symbols: kinds.slice(index, runEnd), parameters }) - 1;
      lines.push(`${target.symbols}.set(runs[${run}].symbols, ${target.index} + ${index});`);
      lines.push(`${target.parameters}.set(runs[${run}].parameters, ${target.offset} + ${offset});`);
      [index, offset] = [runEnd, offset + parameters.length];
      continue;
    }
    const { letter, parameters } = modules[index];
    lines.push(`${target.symbols}[${target.index} + ${index}] = ${kinds[index]};`);
    for (const [i, parameter] of parameters.entries()) {
      const place = `${target.parameters}[${target.offset} + ${offset++}]`;
      const constant = constants[index][i];
      if (constant !== undefined) lines.push(`${place} = ${literal(constant)};`);
      else
        lines.push(
          reporting(scope, () => checkedStore(place, parameter, `parameter ${i + 1} of ${letter}`, scope)),
        );
    }
    index++;
  }
  return lines.join('\n');
}

/** As in cpfg, the text of a label is stored as its number. */
function constantOf(parameter: Expression, scope: Scope): number | undefined {
  if (parameter.type === 'string') return scope.tables.labelNumber(parameter);
  try {
    return foldedValue(parameter);
  } catch {
    // The fault is reported when the parameter's code is generated.
    return undefined;
  }
}

function checkedStore(place: string, parameter: Expression, subject: string, scope: Scope): string {
  const bound = scope.tables.model.precision === 32 ? SINGLE_OVERFLOW : Infinity;
  const check = `if (!(Math.abs(value) < ${bound})) state.badParameter(${scope.site(parameter.at, subject)}, value);`;
  return `${place} = value = ${numberCode(parameter, scope)};\n${check}`;
}
