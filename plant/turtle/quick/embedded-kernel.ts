import bytes from 'embedded:turtle';

export const kernelBytes = (): Uint8Array<ArrayBuffer> => bytes;
