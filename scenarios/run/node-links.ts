import { thriftyVariables } from '../../environment/node-machine.js';
import { ENVIRONMENT_SCRIPT } from '../../environment/node-script.js';
import type { EnvironmentLink } from '../../protocol/conversation/plant-end.js';
import { type Address, parseAddress } from '../../protocol/transports/address.js';
import { type Child, startChild } from '../../protocol/transports/node-child.js';
import type { TransportName } from '../../protocol/transports/transport.js';

const SOCKET_TIMEOUT_SECONDS = 60;

export interface LinkOrder {
  transport: TransportName;
  threads?: number;
  address?: string;
  timeout?: number;
}

const startEnvironment = (threads?: number): Child =>
  startChild(ENVIRONMENT_SCRIPT, threads ? [String(threads)] : [], thriftyVariables());

let waiting: Child | undefined;

function takeWaiting(): Child | undefined {
  const child = waiting;
  waiting = undefined;
  return child;
}

/** For a command that has one run. The environment's process starts while its files are loaded, and ends unused if need be. */
export async function withEnvironmentStarting(
  threads: number | undefined,
  run: () => Promise<void>,
): Promise<void> {
  waiting = startEnvironment(threads);
  try {
    await run();
  } finally {
    takeWaiting()?.kill();
  }
}

/** The caller greets the link, and must close it. A child is started first, so that both processes load their libraries at once. */
export async function openLink({
  transport,
  threads,
  address,
  timeout,
}: LinkOrder): Promise<EnvironmentLink> {
  const child = !address && transport === 'child-process' && (takeWaiting() ?? startEnvironment(threads));
  const { EnvironmentLink: Link } = await import('../../protocol/conversation/plant-end.js');
  if (child)
    return new Link(
      (await import('../../protocol/transports/child-transport.js')).childTransport(child),
      timeout,
    );
  if (!address) return (await import('./connect.js')).linkInProcess(threads, timeout);
  const { dialledTransport } = await import('../../protocol/transports/socket-transport.js');
  return new Link(
    dialledTransport(parseAddress(address) as Address, process.env.ESPALIER_TOKEN ?? ''),
    timeout ?? SOCKET_TIMEOUT_SECONDS,
  );
}
