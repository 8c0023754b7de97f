// A frame, little-endian:
//   uint32 frame length | uint32 header length | header: JSON | padding | columns, each padded
// Padding goes to a multiple of 8 bytes. In the header a column stands as
// {"$column": "float32", "offset": bytes from the first column, "length": entries}.

import { concatenated, type NumberArray } from '../common/column.js';
import { messageOf, RunError } from '../common/failure.js';

const PREFIX_BYTES = 8;
const MAX_FRAME_BYTES = 2 ** 30;

const COLUMN_TYPES = new Map<unknown, ColumnType>([
  ['uint8', Uint8Array],
  ['uint16', Uint16Array],
  ['int32', Int32Array],
  ['uint32', Uint32Array],
  ['float32', Float32Array],
  ['float64', Float64Array],
]);

interface ColumnType {
  new (buffer: ArrayBuffer, offset: number, length: number): NumberArray;
  BYTES_PER_ELEMENT: number;
}

const padded = (bytes: number): number => Math.ceil(bytes / 8) * 8;

const PADDING = new Uint8Array(8);

export const pack = (message: object): Uint8Array => concatenated(Uint8Array, framePieces(message));

/** A frame is these one after another. Its columns are not copies. */
export function framePieces(message: object): Uint8Array[] {
  const columns: Uint8Array[] = [];
  let bodyBytes = 0;
  const json = JSON.stringify(message, (_key, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    const { buffer, byteOffset, byteLength, length } = value as NumberArray;
    const offset = bodyBytes;
    columns.push(new Uint8Array(buffer, byteOffset, byteLength));
    if (byteLength % 8 > 0) columns.push(PADDING.subarray(byteLength % 8));
    bodyBytes += padded(byteLength);
    const name = [...COLUMN_TYPES].find(([, type]) => value instanceof type)?.[0];
    return { $column: name, offset, length };
  });
  const header = new TextEncoder().encode(json);
  const head = new Uint8Array(padded(PREFIX_BYTES + header.length));
  checkFrameLength(head.length + bodyBytes);
  const prefix = new DataView(head.buffer);
  prefix.setUint32(0, head.length + bodyBytes, true);
  prefix.setUint32(4, header.length, true);
  head.set(header, PREFIX_BYTES);
  return [head, ...columns];
}

export function checkFrameLength(bytes: number, most = Infinity): void {
  const limit = Math.min(most, MAX_FRAME_BYTES);
  if (bytes < PREFIX_BYTES) throw malformed(`it is ${bytes} bytes long`);
  if (bytes > limit) {
    throw new RunError('protocol', `a frame of ${bytes} bytes is over the limit of ${limit}`);
  }
}

/** Its columns are views of `bytes`, not copies. */
export function unpack(bytes: Uint8Array): unknown {
  const frame = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  checkFrameLength(frame.length);
  const prefix = new DataView(frame.buffer, frame.byteOffset);
  const headerEnd = PREFIX_BYTES + prefix.getUint32(4, true);
  if (prefix.getUint32(0, true) !== frame.length) throw malformed('its length is not the one it states');
  if (headerEnd > frame.length) throw malformed('its header is longer than the frame');
  const body = frame.subarray(padded(headerEnd));
  try {
    const json = new TextDecoder('utf-8', { fatal: true }).decode(frame.subarray(PREFIX_BYTES, headerEnd));
    return JSON.parse(json, (_key, value: unknown) =>
      isRecord(value) && '$column' in value ? columnOf(value, body) : value,
    );
  } catch (error) {
    throw error instanceof RunError ? error : malformed(messageOf(error));
  }
}

function columnOf({ $column, offset, length }: Record<string, unknown>, body: Uint8Array): NumberArray {
  const type = COLUMN_TYPES.get($column);
  if (!type) throw malformed('a column has an unknown type');
  if (!isCount(offset) || !isCount(length) || offset + length * type.BYTES_PER_ELEMENT > body.length) {
    throw malformed('a column lies outside the frame');
  }
  return new type(body.buffer as ArrayBuffer, body.byteOffset + offset, length);
}

const isCount = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 0;
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && !!value;
export const malformed = (cause: string): RunError => new RunError('protocol', `malformed frame: ${cause}`);
