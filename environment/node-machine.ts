// What a cluster or a container allows this process, which on Linux may be far less than the machine has.

import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';

/** Without it Node reserves 10 GiB of addresses for each WebAssembly memory. */
const THRIFTY_FLAG = '--disable-wasm-trap-handler';

type Read = (path: string) => string;

function readIfThere(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** One for each core, or as many as the CPU quota pays for. */
export const defaultThreads = (): number =>
  Math.max(1, Math.min(availableParallelism(), Math.ceil(cpuQuota())));

/** In cores: the least of the control group's and of those above it, in either version of control groups. */
export function cpuQuota(read: Read = readIfThere): number {
  let least = Infinity;
  for (const [, controllers, own] of read('/proc/self/cgroup').matchAll(/^\d+:([^:\n]*):(.*)$/gm)) {
    if (controllers && !controllers.split(',').includes('cpu')) continue;
    for (let group = posix.resolve('/', own), isTop = false; !isTop; group = posix.dirname(group)) {
      isTop = group === '/';
      const file = (name: string): string =>
        read(posix.join('/sys/fs/cgroup', controllers && 'cpu', group, name));
      const text = controllers ? `${file('cpu.cfs_quota_us')} ${file('cpu.cfs_period_us')}` : file('cpu.max');
      const [quota, period] = text.trim().split(/\s+/).map(Number);
      if (quota > 0 && period > 0) least = Math.min(least, quota / period);
    }
  }
  return least;
}

/** In bytes, as `ulimit -v` sets it. */
export const addressLimit = (): number =>
  Number(/^Max address space\s+(\d+)/m.exec(readIfThere('/proc/self/limits'))?.[1] ?? Infinity);

export const addressesLeft = (): number =>
  addressLimit() - 1024 * Number(/^VmSize:\s+(\d+)/m.exec(readIfThere('/proc/self/status'))?.[1] ?? 0);

/** The variables that a Node process needs to trace light under that limit, if this one's do not have them. */
export function thriftyVariables(): NodeJS.ProcessEnv | undefined {
  const { NODE_OPTIONS: options = '' } = process.env;
  if (options.includes(THRIFTY_FLAG) || addressLimit() === Infinity) return undefined;
  return { ...process.env, NODE_OPTIONS: `${options} ${THRIFTY_FLAG}`.trim() };
}

/** A flag that is set sooner would slow the loading of Node's own modules. */
const LONG_RUN_MILLISECONDS = 1500;

/**
 * For our own processes. An open run makes large arrays and few objects, and V8 would collect the whole of its small heap
 * after every 20 MB of them. This lets it grow fourfold between collections, which is the most that V8 itself would choose.
 */
export function collectSeldom(): void {
  const setFlag = (): Promise<void> =>
    import('node:v8').then(({ setFlagsFromString }) => setFlagsFromString('--heap-growing-percent=300'));
  setTimeout(() => void setFlag(), LONG_RUN_MILLISECONDS).unref();
}
