import { createRequire } from 'node:module';
import type * as Png from 'fast-png';
import type * as Jpeg from 'jpeg-js';
import { checkSize, MAX_SIDE, type Raster, rasterOf } from './raster.js';
import { readSgi } from './sgi-image.js';
import { fileBytes } from './text.js';
import { readTga } from './tga-image.js';

const MAX_BYTES = 256 * 2 ** 20;

/** Models load synchronously, and most need no decoder. */
const load = createRequire(import.meta.url);

/** By a file's first two bytes. A TGA has no mark of its own. */
const READERS = new Map([
  ['8950', readPng],
  ['ffd8', readJpeg],
  ['01da', readSgi],
]);

/** Throws an Error whose message is only the reason. */
export function readImage(path: string): Raster {
  const bytes = fileBytes(path, MAX_BYTES);
  const read = READERS.get(bytes.toString('hex', 0, 2)) ?? (/\.tga$/i.test(path) ? readTga : undefined);
  if (!read) throw new Error('it is not a PNG, JPEG, SGI or TGA image');
  try {
    return read(bytes);
  } catch (error) {
    throw error instanceof RangeError ? new Error('it is cut short or damaged', { cause: error }) : error;
  }
}

function readPng(bytes: Buffer): Raster {
  checkSize(bytes.readUInt32BE(16), bytes.readUInt32BE(20));
  const { width, height, data, depth, channels, palette } = (load('fast-png') as typeof Png).decode(bytes);
  const rowLength = Math.ceil((width * channels * Math.min(8, depth)) / 8);
  const most = 2 ** depth - 1;
  const valueAt = (x: number, y: number, channel: number): number => {
    const row = (height - 1 - y) * rowLength;
    if (depth >= 8) return data[row + x * channels + channel];
    return (data[row + ((x * depth) >> 3)] >> (8 - depth - ((x * depth) & 7))) & most;
  };
  return palette && channels === 1
    ? rasterOf(width, height, 4, (x, y, channel) => palette.at(valueAt(x, y, 0))?.at(channel) ?? 255)
    : rasterOf(width, height, channels, (x, y, channel) => Math.round((255 * valueAt(x, y, channel)) / most));
}

function readJpeg(bytes: Buffer): Raster {
  const options = { useTArray: true, maxResolutionInMP: MAX_SIDE ** 2 / 1e6 } as const;
  const { width, height, data } = (load('jpeg-js') as typeof Jpeg).decode(bytes, options);
  checkSize(width, height);
  return rasterOf(width, height, 3, (x, y, channel) => data[4 * ((height - 1 - y) * width + x) + channel]);
}
