import { Code } from '../quick/codes';
import { aim, changeTissue } from './host';
import { ARITY, CODE, firstTable, instructionAt, lastCut, moduleCount, NEXT_TABLE } from './image';
import { OPERAND, originAt, parameterAt } from './image';
import { COLOR, HEADING, IN_PIXELS, LEFT, LEVEL_BYTES, POSITION, push, setVector, singleAt } from './level';
import { SWEEP_END, SWEEP_START, TAPERING, TISSUE, UP, WIDTH } from './level';
import { addSphere, addStem, addSurface, impliedTriangles, inPixelsCount, taper } from './organs';
import { angle, colorStep, radiusOf, scale, setSides, setWidth, usualSides, widthStep } from './pen';
import { advance, keepTwist, rollToVertical, rotate, setHeading } from './pose';
import { addAnswer, addQuery } from './queries';

let firstLevel: usize = 0;
let level: usize = 0;
/** The cursor: a module, its first parameter, and the table for its symbol. */
let index: i32 = 0;
let offset: i32 = 0;
let table: usize = 0;

/** A running function is not replaced by its optimised code, so a walk has many short ones. */
const STRETCH: i32 = 256;

/**
 * From the pose and the pen that are at `levels`. It leaves there how many organs are in pixels, and how many triangles
 * the tubes and spheres have, in 64 bits each.
 */
export function walk(levels: usize): void {
  level = firstLevel = levels;
  keepTwist(level);
  index = offset = 0;
  table = firstTable;
  while (index < moduleCount) walkTo(min<i32>(moduleCount, index + STRETCH));
  store<f64>(levels, inPixelsCount);
  store<f64>(levels, <f64>impliedTriangles, 8);
}

function walkTo(stop: i32): void {
  for (; index < stop; index++) {
    const instruction = inline.always(instructionAt(table, index));
    const count = load<i32>(instruction, ARITY);
    table = load<u32>(instruction, NEXT_TABLE);
    inline.always(act(load<i32>(instruction, CODE), load<i32>(instruction, OPERAND), count));
    offset += count;
  }
}

/** The module's parameter `k`, if it has so many. */
function given(count: i32, k: i32, otherwise: f64): f64 {
  return k < count ? inline.always(parameterAt(offset + k)) : otherwise;
}

function depth(): i32 {
  return <i32>((level - firstLevel) / LEVEL_BYTES);
}

/** The operand is a sign, a surface, a query's table or a vector. */
function act(code: Code, operand: i32, count: i32): void {
  switch (code) {
    case Code.Turn:
      return rotate(level + HEADING, level + LEFT, operand * inline.always(given(count, 0, angle)));
    case Code.Pitch:
      return rotate(level + HEADING, level + UP, operand * inline.always(given(count, 0, angle)));
    case Code.Roll:
      return rotate(level + LEFT, level + UP, operand * inline.always(given(count, 0, angle)));
    case Code.TurnAround:
      return rotate(level + HEADING, level + LEFT, 180);
    case Code.Push:
      level = inline.always(push(level));
      return;
    case Code.Pop:
      level = max<usize>(firstLevel, level - LEVEL_BYTES);
      return;
    case Code.Move:
    case Code.Feel:
    case Code.Stem:
      return move(code, given(count, 0, 1));
    case Code.Surface:
      return surface(operand, count);
    case Code.Sphere:
      return sphere(count);
    case Code.Width:
      return changeWidth(operand, count);
    case Code.Color:
      return store<f64>(level, given(count, 0, load<f64>(level, COLOR) + operand * colorStep), COLOR);
    case Code.Sides:
      return setSides(level, given(count, 0, usualSides));
    case Code.Tissue:
      return store<u32>(level, changeTissue(load<u32>(level, TISSUE), index, given(count, 0, 1)), TISSUE);
    case Code.RollLevel:
      return rollToVertical(level);
    case Code.Position:
      return setVector(level + POSITION, given(count, 0, 0), given(count, 1, 0), given(count, 2, 0));
    case Code.Heading:
      return setHeading(level, given(count, 0, 0), given(count, 1, 0), given(count, 2, 0));
    case Code.Aim:
      return aim(level, index, offset);
    case Code.Answer:
      if (originAt(index) >= 0) addAnswer(level, operand, index, offset);
      return;
    case Code.Query:
      if (originAt(index) >= 0) addQuery(level, operand, originAt(index), offset, count);
      return;
    case Code.Cut:
      for (const last = lastCut(index); index < last;)
        offset += load<i32>(instructionAt(firstTable, ++index), ARITY);
  }
}

function move(code: Code, length: f64): void {
  const start = singleAt(level + POSITION);
  inline.always(advance(level, length * scale));
  store<i32>(level, -1, TAPERING);
  if (code == Code.Move) return;
  const end = singleAt(level + POSITION);
  const radius = inline.always(radiusOf(level));
  v128.store(level, f32x4.replace_lane(start, 3, <f32>radius), SWEEP_START);
  v128.store(level, i32x4.replace_lane(end, 3, 1), SWEEP_END);
  if (code == Code.Stem) addStem(level, start, end, radius, originAt(index), depth());
}

/** Like a sphere, it has the origin of its command's first symbol. */
function surface(address: usize, count: i32): void {
  const x = given(count, 0, 1);
  addSurface(level, address, x, given(count, 1, x), given(count, 2, x), originAt(index - 1), depth());
}

function sphere(count: i32): void {
  const radius = count > 0 ? abs<f64>(parameterAt(offset) * scale) / 2 : radiusOf(level);
  addSphere(level, radius, count == 0 && load<bool>(level, IN_PIXELS), originAt(index - 1), depth());
}

function changeWidth(sign: i32, count: i32): void {
  if (count == 0 && widthStep == 0) return;
  setWidth(level, given(count, 0, max<f64>(0, load<f64>(level, WIDTH) + sign * widthStep)));
  taper(level);
}
