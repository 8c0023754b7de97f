import { Worker } from 'node:worker_threads';
import { addressLimit } from '../environment/node-machine.js';
import { touchAheadWith } from '../plant/word/ample-memory.js';

/** Swapping 0 for 0 loses no write of the other thread's. The thread ends when it is idle, and so lets go of the arrays. */
const SCRIPT = `
const { parentPort } = require('node:worker_threads');
const idle = setTimeout(() => parentPort.close(), 1000);
parentPort.on('message', (bytes) => {
  for (let at = 0; at < bytes.length; at += 4096) Atomics.compareExchange(bytes, at, 0, 0);
  idle.refresh();
});`;

/** Has a thread touch the memory of long words, from when there first is one. Nothing depends on it, so it may fail. */
export function touchLongWordsAhead(): void {
  // Other processors may read a page before they swap, which costs a second fault and slows both threads.
  if (process.platform !== 'linux' || process.arch !== 'x64') return;
  let thread: Worker | undefined;
  touchAheadWith((bytes) => {
    // A thread that finds too few addresses ends the whole process.
    if (!thread && addressLimit() === Infinity) thread = startThread(() => (thread = undefined));
    thread?.postMessage(bytes);
  });
}

function startThread(onExit: () => void): Worker | undefined {
  try {
    const thread = new Worker(SCRIPT, { eval: true, execArgv: [] });
    thread.on('error', () => undefined).on('exit', onExit);
    thread.unref();
    return thread;
  } catch {
    return undefined;
  }
}
