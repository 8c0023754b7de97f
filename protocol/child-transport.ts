import { spawn } from 'node:child_process';
import { Socket } from 'node:net';
import { fileURLToPath } from 'node:url';
import { catchError, concatWith, defer, EMPTY, throwError } from 'rxjs';
import { RunError } from './failure.js';
import { streamTransport } from './stream-transport.js';
import type { Transport } from './transport.js';

/** Frames have a descriptor of their own, so that nothing the child prints can damage them. */
const FRAME_DESCRIPTOR = 3;
const STANDARD_ERROR = 2;
const GRACE_MILLISECONDS = 1000;

/** Starts the environment's script as a process of its own. */
export function childTransport(script: URL, scriptArguments: string[]): Transport {
  const child = spawn(process.execPath, [fileURLToPath(script), ...scriptArguments], {
    stdio: ['ignore', STANDARD_ERROR, STANDARD_ERROR, 'pipe'],
  });
  const ended = new Promise<string>((resolve) => {
    child.once('error', (error) => resolve(`could not start: ${error.message}`));
    child.once('exit', (code, signal) =>
      resolve(signal ? `was killed by ${signal}` : `exited with status ${code}`),
    );
  });
  const pipe = streamTransport(child.stdio[FRAME_DESCRIPTOR] as Socket);
  const death = defer(async () => {
    throw new RunError('peer-lost', `the environment process ${await ended}`);
  });
  const isHangUp = (error: unknown): boolean => error instanceof RunError && error.kind === 'peer-lost';

  return {
    incoming: pipe.incoming.pipe(
      catchError((error: unknown) => (isHangUp(error) ? EMPTY : throwError(() => error))),
      concatWith(death),
    ),
    send: (frame) => pipe.send(frame),
    close: async () => {
      const impatience = setTimeout(() => child.kill('SIGKILL'), GRACE_MILLISECONDS);
      await Promise.all([pipe.close(), ended]);
      clearTimeout(impatience);
    },
  };
}

/** The child's end of `childTransport`. */
export function parentTransport(): Transport {
  return streamTransport(new Socket({ fd: FRAME_DESCRIPTOR }));
}
