import { once } from 'node:events';

/** Resolves on Ctrl-C or a request to end, or on one of `more`. */
export const untilStopped = (...more: NodeJS.Signals[]): Promise<unknown> =>
  Promise.race(['SIGINT', 'SIGTERM', ...more].map((signal) => once(process, signal)));
