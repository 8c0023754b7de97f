import { Socket } from 'node:net';
import { catchError, concatWith, defer, EMPTY, throwError } from 'rxjs';
import { RunError } from '../common/failure.js';
import { type Child, FRAME_DESCRIPTOR } from './node-child.js';
import { streamTransport } from './stream-transport.js';
import type { Transport } from './transport.js';

const GRACE_MILLISECONDS = 1000;
const READ_BYTES = 2 ** 18;

/** To an environment in a process of its own, which closing the transport ends. */
export function childTransport(child: Child): Transport {
  const { ended } = child;
  const pipe = streamTransport(child.pipe);
  const death = defer(async () => {
    throw new RunError('peer-lost', `the environment process ${await ended}`);
  });
  const isHangUp = (error: unknown): boolean => error instanceof RunError && error.kind === 'peer-lost';

  return {
    ...pipe,
    incoming: pipe.incoming.pipe(
      catchError((error: unknown) => (isHangUp(error) ? EMPTY : throwError(() => error))),
      concatWith(death),
    ),
    close: async () => {
      const impatience = setTimeout(() => child.kill(), GRACE_MILLISECONDS);
      await Promise.all([pipe.close(), ended]);
      clearTimeout(impatience);
    },
  };
}

/** The child's end of `childTransport`. It must be listened to at once. */
export function parentTransport(): Transport {
  // Otherwise every 64 kB of a plant would come in a new buffer, for the collector to free.
  const buffer = new Uint8Array(READ_BYTES);
  const callback = (count: number): boolean => socket.emit('data', buffer.subarray(0, count)) || true;
  const options = { fd: FRAME_DESCRIPTOR, onread: { buffer, callback } };
  const socket: Socket = new Socket(options);
  return streamTransport(socket);
}
