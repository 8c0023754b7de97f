// Writes what the turtle tells of itself.
//   table, 64 bytes:  the addresses of its columns, in the order below | how many rows it has | and values
//   answer, 40 bytes: x y z, in 64 bits | its module's index in the image | its parameters' offset | the stem | the vector's number

import { parameterAt } from './image';
import { HAS_SWEEP, HEADING, IN_PIXELS, LEFT, POSITION, singleAt, STEM, SWEEP_END } from './level';
import { SWEEP_RADIUS, SWEEP_START, UP, WIDTH } from './level';
import { scale } from './pen';

/** Those from Left on have the address 0, unless the query is one of cpfg's. */
const enum Column {
  Position,
  Heading,
  Stem,
  SweepStart,
  SweepEnd,
  SweepRadius,
  LastValue,
  Module,
  Offset,
  Values,
  Left,
  Up,
  LineWidth,
  Scale,
}

const ROWS: usize = 56;
const VALUES: usize = 60;

let tables: usize = 0;
let nextAnswer: usize = 0;

export function setQueries(firstTable: usize, answers: usize): void {
  tables = firstTable;
  nextAnswer = answers;
}

function entry(table: usize, column: Column, bytes: i32, row: i32): usize {
  return load<u32>(table + 4 * column) + bytes * row;
}

export function addQuery(level: usize, number: u32, module: i32, offset: i32, count: i32): void {
  const table = tables + 64 * number;
  const row = load<i32>(table, ROWS),
    first = load<i32>(table, VALUES);
  store<i32>(table, row + 1, ROWS);
  store<i32>(table, first + count, VALUES);
  const position = singleAt(level + POSITION);
  const hasSweep = load<u32>(level, HAS_SWEEP) != 0;
  v128.store(entry(table, Column.Position, 12, row), position);
  v128.store(entry(table, Column.Heading, 12, row), singleAt(level + HEADING));
  store<i32>(entry(table, Column.Stem, 4, row), load<i32>(level, STEM));
  v128.store(entry(table, Column.SweepStart, 12, row), hasSweep ? v128.load(level, SWEEP_START) : position);
  v128.store(entry(table, Column.SweepEnd, 12, row), hasSweep ? v128.load(level, SWEEP_END) : position);
  const isWide = hasSweep && !load<bool>(level, IN_PIXELS);
  store<f32>(entry(table, Column.SweepRadius, 4, row), isWide ? load<f32>(level, SWEEP_RADIUS) : 0);
  store<i32>(entry(table, Column.LastValue, 4, row), first + count);
  store<i32>(entry(table, Column.Module, 4, row), module);
  store<i32>(entry(table, Column.Offset, 4, row), offset);
  for (let k = 0; k < count; k++)
    store<f64>(entry(table, Column.Values, 8, first + k), parameterAt(offset + k));
  if (entry(table, Column.Left, 0, 0) == 0) return;
  v128.store(entry(table, Column.Left, 12, row), singleAt(level + LEFT));
  v128.store(entry(table, Column.Up, 12, row), singleAt(level + UP));
  store<f32>(entry(table, Column.LineWidth, 4, row), <f32>load<f64>(level, WIDTH));
  store<f32>(entry(table, Column.Scale, 4, row), <f32>scale);
}

/** The vectors are numbered from the position on. */
export function addAnswer(level: usize, vector: u32, index: i32, offset: i32): void {
  v128.store(nextAnswer, v128.load(level + 32 * vector));
  store<f64>(nextAnswer, load<f64>(level + 32 * vector, 16), 16);
  v128.store(nextAnswer, i32x4(index, offset, load<i32>(level, STEM), vector), 24);
  nextAnswer += 40;
}
