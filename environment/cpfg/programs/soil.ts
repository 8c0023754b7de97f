import { RunError } from '../../../protocol/common/failure.js';
import { add, addScaled, scale, type Vector, vectorAt } from '../../../protocol/geometry/vector.js';
import { setAnswer } from '../../service.js';
import { Soil } from '../../water/soil.js';
import { answerable, parameter, parameterCount, type Program } from '../questions.js';
import type { ProgramSettings } from '../settings.js';

type Settings = ProgramSettings<'soil'>;

/** Nutrients in our soil's grid: what a root gets, and the way that gravity and the gradient point it. */
export function soil(settings: Settings): Program {
  const { corner, size, cells, values, depletes, sweeps } = settings;
  const [width, height, depth] = cells;
  // vlab's diffusion and gradient take no notice of a cell's size, so the grid is of unit cells.
  const grid = new Soil({ min: [0, 0, 0], max: cells }, 1);
  // The file lists slices along z, each with its rows from the top.
  values.forEach((value, i) => {
    const [x, row, z] = [i % width, Math.floor(i / width) % height, Math.floor(i / width / height)];
    grid.water[grid.cellAt([x + 0.5, height - row - 0.5, z + 0.5])] = value;
  });
  const inGrid = (point: Vector): Vector =>
    [0, 1, 2].map((axis) =>
      axis === 2 && depth === 1 ? 0.5 : ((point[axis] - corner[axis]) / size[axis]) * cells[axis],
    ) as unknown as Vector;
  const slope = (point: Vector, way: Vector): number => {
    const [ahead, behind] = [1, -1].map(
      (sign) => grid.water[grid.cellAt(addScaled(point, way, sign))] ?? grid.water[grid.cellAt(point)],
    );
    return (ahead - behind) / 2;
  };
  return {
    answer(questions) {
      for (const row of answerable(questions)) {
        const count = parameterCount(questions, row);
        if (count > 4)
          throw new RunError(
            'service',
            'the built-in soil takes at most 4 parameters: it has no obstacles to avoid',
          );
        const point = inGrid(vectorAt(questions.position, row));
        const cell = grid.cellAt(point);
        const [amount, gravityWeight, gradientWeight] = [0, 1, 2].map((k) => parameter(questions, row, k));
        if (cell < 0) {
          setAnswer(questions, row, [0]);
          continue;
        }
        const given = depletes ? grid.take([{ cell, amount }])[0] : grid.water[cell];
        const gradient: Vector = [slope(point, [1, 0, 0]), slope(point, [0, 1, 0]), slope(point, [0, 0, 1])];
        setAnswer(
          questions,
          row,
          count < 3 ? [given] : [given, ...add([0, -gravityWeight, 0], scale(gradient, gradientWeight))],
        );
      }
      if (sweeps > 0) grid.diffuse(sweeps / (depth > 1 ? 6 : 4));
    },
  };
}
