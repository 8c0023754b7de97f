// The build copies this code into dist/bundle, which is as deep as dist/environment, so these hold in both.

export const ENVIRONMENT_SCRIPT = new URL('../environment/node-process.js', import.meta.url);
export const LIGHT_WORKER_SCRIPT = new URL('../environment/light/node-worker.js', import.meta.url);
export const KERNEL_FILE = new URL('../environment/light/kernel.wasm', import.meta.url);
