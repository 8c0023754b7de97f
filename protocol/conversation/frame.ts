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

/** By the bytes that a column has past a multiple of 8. */
const PADDINGS = Array.from({ length: 8 }, (_, extra) => new Uint8Array(8 - extra));
const [ENCODER, DECODER] = [new TextEncoder(), new TextDecoder('utf-8', { fatal: true })];

export const pack = (message: object): Uint8Array => concatenated(Uint8Array, framePieces(message));

/** A frame is these one after another. Its columns are not copies. */
export function framePieces(message: object): Uint8Array[] {
  const columns: Uint8Array[] = [];
  let bodyBytes = 0;
  const reference = (column: NumberArray): object => {
    const { buffer, byteOffset, byteLength, length } = column;
    const offset = bodyBytes;
    columns.push(new Uint8Array(buffer, byteOffset, byteLength));
    if (byteLength % 8 > 0) columns.push(PADDINGS[byteLength % 8]);
    bodyBytes += padded(byteLength);
    return { $column: nameOf(column), offset, length };
  };
  const header = ENCODER.encode(JSON.stringify(withReferences(message, reference)));
  const head = new Uint8Array(padded(PREFIX_BYTES + header.length));
  checkFrameLength(head.length + bodyBytes);
  const prefix = new DataView(head.buffer);
  prefix.setUint32(0, head.length + bodyBytes, true);
  prefix.setUint32(4, header.length, true);
  head.set(header, PREFIX_BYTES);
  return [head, ...columns];
}

function nameOf(column: NumberArray): unknown {
  for (const [name, type] of COLUMN_TYPES) if (column instanceof type) return name;
  return undefined;
}

/** A copy without its columns. JSON's own replacers and revivers take longer than a small plant takes to grow. */
function withReferences(given: unknown, reference: (column: NumberArray) => object): unknown {
  const value =
    isRecord(given) && typeof given.toJSON === 'function' ? (given.toJSON as () => unknown)() : given;
  if (!isRecord(value)) return value;
  if (ArrayBuffer.isView(value)) return reference(value as unknown as NumberArray);
  if (Array.isArray(value)) return value.map((entry) => withReferences(entry, reference));
  const copy = { ...value };
  for (const key in copy) copy[key] = withReferences(copy[key], reference);
  return copy;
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
    return withColumns(JSON.parse(DECODER.decode(frame.subarray(PREFIX_BYTES, headerEnd))), body);
  } catch (error) {
    throw error instanceof RunError ? error : malformed(messageOf(error));
  }
}

function withColumns(value: unknown, body: Uint8Array): unknown {
  if (!isRecord(value)) return value;
  if ('$column' in value) return columnOf(value, body);
  for (const key of Object.keys(value)) value[key] = withColumns(value[key], body);
  return value;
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
