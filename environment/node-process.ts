// The environment process. Its one argument, if it has any, is the number of threads for light.

import { parentTransport } from '../protocol/transports/child-transport.js';
import { serve } from '../protocol/conversation/environment-end.js';
import { RunError } from '../protocol/common/failure.js';
import { openEnvironment } from './environment.js';
import { collectSeldom } from './node-machine.js';
import { startWorkerPool } from './tracing/node-worker-pool.js';

process.title = 'espalier-environment';
collectSeldom();

serve(parentTransport(), (hello) =>
  openEnvironment(hello, () => startWorkerPool(Number(process.argv[2]) || undefined)),
).then(
  () => process.exit(0),
  (error: unknown) => {
    // Any other failure has gone to the plant process, which reports it.
    if (error instanceof RunError && error.kind === 'peer-lost')
      console.error('error: the plant process is gone, so the environment stops');
    process.exit(1);
  },
);
