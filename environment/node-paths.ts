// The build copies this code into bundles, so its own place says nothing.

export const ENVIRONMENT_SCRIPT = new URL(import.meta.resolve('#built/environment/node-process.js'));
export const LIGHT_WORKER_SCRIPT = new URL(import.meta.resolve('#built/environment/tracing/node-worker.js'));
export const KERNEL_FILE = new URL(import.meta.resolve('#built/environment/kernel.wasm'));
