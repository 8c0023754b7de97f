import { createServer, type Server, type Socket } from 'node:net';
import {
  BehaviorSubject,
  connect,
  endWith,
  ignoreElements,
  map,
  merge,
  NEVER,
  switchMap,
  takeUntil,
  tap,
  timer,
} from 'rxjs';
import { type Responder, serve } from '../protocol/conversation/environment-end.js';
import { messageOf, RunError } from '../protocol/common/failure.js';
import { isRecord } from '../protocol/conversation/frame.js';
import type { Hello } from '../protocol/conversation/messages.js';
import { acceptedTransport } from '../protocol/transports/socket-transport.js';
import { checkSound } from '../protocol/conversation/soundness.js';
import type { Transport } from '../protocol/transports/transport.js';
import { SharedEnvironment } from './shared-environment.js';
import { openEnvironment } from './environment.js';
import { startWorkerPool } from './tracing/node-worker-pool.js';
import type { UserService } from './user-service.js';

export interface ServerOptions {
  /** How many plant processes share each environment. */
  processes: number;
  threads?: number;
  timeoutSeconds: number;
  token?: string;
  services: UserService[];
  log(line: string): void;
}

/** A server that is not yet listening. Plant processes fill one environment after another. */
export function environmentServer(options: ServerOptions): Server {
  const { processes, threads, services } = options;
  const open = (hello: Hello): Promise<Responder> =>
    openEnvironment({ ...hello, world: { ...(hello.world as object), services } }, () =>
      startWorkerPool(threads),
    );
  let filling: SharedEnvironment | undefined;
  return createServer({ allowHalfOpen: false }, (socket) => {
    void converse(
      socket,
      options,
      () => (filling = filling?.takesMore ? filling : new SharedEnvironment(processes, open)),
    );
  });
}

async function converse(
  socket: Socket,
  options: ServerOptions,
  nextShared: () => SharedEnvironment,
): Promise<void> {
  const peer = `${socket.remoteAddress}:${socket.remotePort}`;
  const isOurTurn = new BehaviorSubject(false);
  const inOurTurn = <T>(work: Promise<T>): Promise<T> => {
    isOurTurn.next(true);
    return work.finally(() => isOurTurn.next(false));
  };
  let shared: SharedEnvironment | undefined;
  const open = async (hello: Hello): Promise<Responder> => {
    if (!isRecord(hello.world) || hello.plants.length === 0)
      throw new RunError('protocol', 'the greeting needs a world and a plant');
    if ('services' in hello.world || 'cpfg' in hello.world)
      throw new RunError(
        'protocol',
        'a server runs no code that a plant process names',
        undefined,
        'start it with --service',
      );
    const joined = nextShared();
    joined.checkWorld(hello);
    const joining = (shared = joined).join(hello);
    if (joined.takesMore)
      options.log(`${peer} waits for the rest of its ${options.processes} plant processes`);
    const responder = await inOurTurn(joining);
    const organCounts: number[] = [];
    return {
      ...responder,
      respond(senses) {
        for (const sense of senses)
          checkSound(
            sense,
            (organCounts[sense.plant] = sense.organs?.kind.length ?? organCounts[sense.plant] ?? 0),
          );
        return inOurTurn(responder.respond(senses));
      },
    };
  };
  const transport = impatient(acceptedTransport(socket, options.token), isOurTurn, options.timeoutSeconds);
  try {
    await serve(transport, open, (error) =>
      shared?.abandon(error === undefined ? undefined : messageOf(error)),
    );
    options.log(`${peer} finished`);
  } catch (error) {
    options.log(`${peer} ${messageOf(error)}`);
  }
}

/** Fails if the peer says nothing for so long while it is its turn. */
function impatient(transport: Transport, isOurTurn: BehaviorSubject<boolean>, seconds: number): Transport {
  const silence = isOurTurn.pipe(
    switchMap((isOurs) => (isOurs ? NEVER : timer(1000 * seconds))),
    map((): never => {
      throw new RunError(
        'peer-lost',
        `the plant process was silent for ${seconds} s`,
        undefined,
        'raise --timeout',
      );
    }),
  );
  const incoming = transport.incoming.pipe(
    tap(() => isOurTurn.next(isOurTurn.value)),
    connect((frames) => merge(frames, silence.pipe(takeUntil(frames.pipe(ignoreElements(), endWith(0)))))),
  );
  return { ...transport, incoming };
}
