// Counts what a walk will make, so that its tables can be laid out first.
//   census: organs | coordinates | corners | the most open branches | answers | - | for each query, its rows and its values

import { Code } from '../quick/codes';
import { ARITY, CODE, firstTable, instructionAt, lastCut, moduleCount } from './image';
import { NESTING, NEXT_TABLE, OPERAND, originAt } from './image';

const DEPTH: usize = 12;
const ANSWERS: usize = 16;
const QUERIES: usize = 24;
/** Far more than there is room for, and still safe to add to. */
const MOST: i32 = 1 << 30;

/** Into memory that is zero. False if the image has a command that the kernel does not know. */
export function takeCensus(census: usize): bool {
  let sums = i32x4.splat(0);
  let depth = 0,
    deepest = 0;
  for (let index = 0, table = firstTable; index < moduleCount; index++) {
    const instruction = inline.always(instructionAt(table, index));
    table = load<u32>(instruction, NEXT_TABLE);
    sums = i32x4.min_s(i32x4.add(sums, v128.load(instruction)), i32x4.splat(MOST));
    depth = max<i32>(0, depth + load<i32>(instruction, NESTING));
    deepest = max<i32>(deepest, depth);
    const code = load<i32>(instruction, CODE);
    if (code < Code.Answer) continue;
    if (code == Code.Unknown) return false;
    if (code == Code.Cut) {
      index = lastCut(index);
      // Organs that follow in the same module's image would have to count the hidden ones.
      if (index + 1 < moduleCount && originAt(index) == originAt(index + 1)) return false;
    } else if (inline.always(originAt(index)) >= 0) countQuery(census, instruction);
  }
  v128.store(census, sums);
  store<i32>(census, deepest, DEPTH);
  return true;
}

function countQuery(census: usize, instruction: usize): void {
  if (load<i32>(instruction, CODE) == Code.Answer) addTo(census + ANSWERS, 1);
  else {
    const counts = census + QUERIES + 8 * load<u32>(instruction, OPERAND);
    addTo(counts, 1);
    addTo(counts + 4, load<i32>(instruction, ARITY));
  }
}

function addTo(count: usize, more: i32): void {
  store<i32>(count, load<i32>(count) + more);
}
