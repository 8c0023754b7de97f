import { readFileSync } from 'node:fs';

/** The build copies this code into bundles, so its own place says nothing. */
export const kernelBytes = (): Uint8Array<ArrayBuffer> =>
  readFileSync(new URL(import.meta.resolve('#built/plant/turtle.wasm')));
