import { setAnswer } from '../../service.js';
import { answerable, parameter, parameterCount, type Program } from '../questions.js';
import type { ProgramSettings } from '../settings.js';

const [ASK, ADD, REMOVE] = [0, 1, 2];

const pixelOf = (cell: number, count: number, pixels: number): number =>
  Math.floor((cell * (pixels - 1)) / (count - 1 || 1));

/** Light from above on level ground, dimmed by each leaf over a cell. Leaves stay until they are removed. */
export function clover({
  corner,
  range,
  cells,
  transmittance,
  image,
  forgets,
  isZUp,
}: ProgramSettings<'clover'>): Program {
  const [columns, rows] = cells;
  const leaves = new Int32Array(columns * rows);
  const [perX, perY] = [columns / range[0], rows / range[1]];

  /** As vlab's does: around the leaf's cell, with a radius of whole cells, and without the last row and column. */
  function cover(x: number, y: number, area: number, change: number): void {
    const [middleX, middleY] = [x, y].map(Math.floor);
    const [wide, high] = [perX, perY].map(
      (cellsPerUnit) => Math.floor(cellsPerUnit * Math.sqrt(area / Math.PI)) + 1,
    );
    for (let row = Math.max(0, middleY - high); row < Math.min(rows, middleY + high); row++) {
      for (let column = Math.max(0, middleX - wide); column < Math.min(columns, middleX + wide); column++) {
        if (((column - middleX) * high) ** 2 + ((row - middleY) * wide) ** 2 <= (wide * high) ** 2)
          leaves[row * columns + column] = Math.max(0, leaves[row * columns + column] + change);
      }
    }
  }

  function lightAt(x: number, y: number): number {
    if (!(x >= 0 && y >= 0 && x < columns && y < rows)) return 0;
    const [column, row] = [Math.floor(x), Math.floor(y)];
    const open = image
      ? image.green[pixelOf(row, rows, image.height) * image.width + pixelOf(column, columns, image.width)] /
        255
      : 1;
    return open * transmittance ** leaves[row * columns + column];
  }

  return {
    answer(questions) {
      if (forgets) leaves.fill(0);
      const asked = answerable(questions).map((row) => ({
        row,
        action: parameterCount(questions, row) > 1 ? parameter(questions, row, 0) : ASK,
        x: (questions.position[3 * row] - corner[0]) * perX,
        y: (questions.position[3 * row + (isZUp ? 1 : 2)] - corner[1]) * perY,
      }));
      for (const { row, action, x, y } of asked)
        if (action === ADD || action === REMOVE)
          cover(x, y, parameter(questions, row, 1), action === ADD ? 1 : -1);
      for (const { row, action, x, y } of asked)
        if (action === ASK) setAnswer(questions, row, [lightAt(x, y), 0]);
    },
  };
}
