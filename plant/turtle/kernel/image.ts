// The image that is walked, and the instruction for each of its kinds.
//   instruction, 32 bytes: the organs, coordinates and corners that it draws | the branches that it opens | its code |
//                          its number of parameters | the table for the next symbol | its operand
// There is a table of instructions for a symbol that stands alone, which comes first, and one for each prefix.

import { Code } from '../quick/codes';

export const NESTING: usize = 12;
export const CODE: usize = 16;
export const ARITY: usize = 20;
export const NEXT_TABLE: usize = 24;
export const OPERAND: usize = 28;

export let firstTable: usize = 0;
export let moduleCount: i32 = 0;
let symbols: usize = 0;
let parameters: usize = 0;
let isSingle: bool = false;
/** Or 0, if the image is its own source. */
let origins: usize = 0;

export function setImage(
  tables: usize,
  count: i32,
  kinds: usize,
  values: usize,
  single: bool,
  sources: usize,
): void {
  firstTable = tables;
  moduleCount = count;
  symbols = kinds;
  parameters = values;
  isSingle = single;
  origins = sources;
}

export function instructionAt(table: usize, index: i32): usize {
  return table + 32 * <usize>load<u8>(symbols + index);
}

export function parameterAt(offset: i32): f64 {
  return isSingle ? <f64>load<f32>(parameters + 4 * offset) : load<f64>(parameters + 8 * offset);
}

export function originAt(index: i32): i32 {
  return origins == 0 ? index : load<i32>(origins + 4 * index);
}

/** The last module that the `%` at `index` hides. One that a homomorphism made hides nothing. */
export function lastCut(index: i32): i32 {
  if (originAt(index) < 0) return index;
  for (let depth = 0; index + 1 < moduleCount; index++) {
    const code = load<i32>(instructionAt(firstTable, index + 1), CODE);
    if (code == Code.Push) depth++;
    else if (code == Code.Pop && --depth < 0) break;
  }
  return index;
}
