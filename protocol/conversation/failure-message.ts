import { InputError, messageOf, RunError } from '../common/failure.js';
import type { Failure } from './messages.js';

export function failureOf(error: unknown): Failure {
  if (error instanceof InputError)
    return { type: 'failure', kind: 'input', diagnostics: [...error.diagnostics] };
  const { kind, location, reason, hint } =
    error instanceof RunError
      ? error
      : new RunError('service', `the environment failed: ${messageOf(error)}`);
  return { type: 'failure', kind, diagnostics: [{ ...location, severity: 'error', message: reason, hint }] };
}

export function errorOf({ kind, diagnostics }: Failure): Error {
  if (kind === 'input') return new InputError(diagnostics);
  const { message, hint, file, line, column, sourceLine } = diagnostics[0];
  return new RunError(
    kind,
    message,
    file === undefined ? undefined : { file, line, column, sourceLine },
    hint,
  );
}
