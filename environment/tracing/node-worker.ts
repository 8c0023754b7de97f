import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { startLightThread, type WorkerSetup } from './light-thread.js';

const port = parentPort as MessagePort;
port.on(
  'message',
  startLightThread(workerData as WorkerSetup, (report) => port.postMessage(report)),
);
