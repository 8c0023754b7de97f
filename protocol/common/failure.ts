/** A place in a user's file. Lines and columns count from 1. */
export interface Location {
  file: string;
  line?: number;
  column?: number;
  sourceLine?: string;
}

export interface Diagnostic extends Partial<Location> {
  severity: 'error' | 'warning';
  message: string;
  hint?: string;
}

/** The user's files or arguments are at fault. The command line exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join('\n'));
  }
}

export const FAILURE_KINDS = ['model', 'limit', 'service', 'protocol', 'peer-lost', 'output'] as const;
export type FailureKind = (typeof FAILURE_KINDS)[number];

/** The input was sound but the run could not finish. The command line exits with 1. */
export class RunError extends Error {
  override readonly name = 'RunError';

  constructor(
    readonly kind: FailureKind,
    readonly reason: string,
    readonly location?: Location,
    readonly hint?: string,
  ) {
    super(formatDiagnostic({ ...location, severity: 'error', message: reason, hint }));
  }
}

export function inputError(message: string, location?: Location, hint?: string): InputError {
  return new InputError([{ ...location, severity: 'error', message, hint }]);
}

/** Gives a run's error that has no place yet this file and this step. */
export function locatedAt<T>(file: string, step: number, act: () => T): T {
  try {
    return act();
  } catch (error) {
    if (!(error instanceof RunError) || error.location) throw error;
    throw new RunError(error.kind, `${error.reason}, at step ${step}`, { file }, error.hint);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const EXCERPT_WIDTH = 120;

export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { file, line, column, sourceLine, severity, message, hint } = diagnostic;
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  const lines = [`${place && `${place}: `}${severity}: ${message}`];
  if (sourceLine !== undefined && line !== undefined) lines.push(...excerpt(sourceLine, line, column));
  if (hint) lines.push(`  help: ${hint}`);
  // Control characters from a file must not reach the terminal.
  return lines.map((text) => text.replace(/[^\t\P{Cc}]/gu, '\uFFFD')).join('\n');
}

function excerpt(sourceLine: string, line: number, column?: number): string[] {
  const from = Math.max(0, (column ?? 1) - EXCERPT_WIDTH + 20);
  const text = sourceLine.slice(from, from + EXCERPT_WIDTH);
  const lines = [`  ${line} | ${text}`];
  if (column !== undefined) {
    const padding = text.slice(0, column - 1 - from).replace(/[^\t]/g, ' ');
    lines.push(`  ${' '.repeat(String(line).length)} | ${padding}^`);
  }
  return lines;
}
