export type NumberArray = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

type ArrayType<T extends NumberArray> = new (length: number) => T;

/** A copy of `array` with room for at least `length` entries, of which the first `used` are kept. */
export function grown<T extends NumberArray>(array: T, length: number, used: number = array.length): T {
  const larger = new (array.constructor as ArrayType<T>)(Math.max(length, 2 * array.length));
  larger.set(array.subarray(0, used));
  return larger;
}

/** A typed array that grows at its end. */
export class Column<T extends NumberArray> {
  data: T;
  length = 0;

  constructor(type: ArrayType<T>, capacity = 64) {
    this.data = new type(capacity);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.data = grown(this.data, this.length + 1);
    this.data[this.length++] = value;
  }

  push3(x: number, y: number, z: number): void {
    const at = this.length;
    if (at + 3 > this.data.length) this.data = grown(this.data, at + 3);
    const data = this.data;
    data[at] = x;
    data[at + 1] = y;
    data[at + 2] = z;
    this.length = at + 3;
  }

  view(): T {
    return this.data.subarray(0, this.length) as T;
  }
}

export function sameValues(a: NumberArray, b: NumberArray): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function concatenated<T extends NumberArray>(
  type: ArrayType<T>,
  pieces: readonly ArrayLike<number>[],
): T {
  const whole = new type(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}
