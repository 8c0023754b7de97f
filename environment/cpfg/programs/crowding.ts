import { setAnswer } from '../../service.js';
import { PlaneGrid } from './plane-grid.js';
import { answerable, parameter, type Program, type Questions } from '../questions.js';
import type { ProgramSettings } from '../settings.js';

/** A point loses to any of its group that is within the radius and at least as vigorous. */
export function honda81({ radius, isSpatial }: ProgramSettings<'honda81'>): Program {
  return {
    answer: (questions) =>
      compete(
        questions,
        isSpatial,
        () => radius / 2,
        (row, rival) =>
          parameter(questions, row, 1) === parameter(questions, rival, 1) &&
          parameter(questions, row, 0) <= parameter(questions, rival, 0),
      ),
  };
}

/**
 * A disk loses to any of its group that it touches and that is more vigorous, or as vigorous and at least as large.
 * With vigor, they are judged in turn, and one that has lost beats no other.
 */
export function ecosystem({ hasVigor, isSpatial }: ProgramSettings<'ecosystem'>): Program {
  return {
    answer(questions) {
      const radius = (row: number): number => parameter(questions, row, 0);
      const vigor = (row: number): number => (hasVigor ? parameter(questions, row, 1) : 0);
      const group = (row: number): number => parameter(questions, row, hasVigor ? 2 : 1);
      compete(
        questions,
        isSpatial,
        radius,
        (row, rival) =>
          group(row) === group(rival) &&
          (vigor(row) === vigor(rival) ? radius(row) <= radius(rival) : vigor(row) < vigor(rival)),
        hasVigor,
      );
    },
  };
}

/** Answers 0 to each sphere that loses to one it touches, and 1 to the rest. Disks lie in the plane of x and z. */
function compete(
  questions: Questions,
  isSpatial: boolean,
  radiusOf: (row: number) => number,
  losesTo: (row: number, rival: number) => boolean,
  losersDropOut = false,
): void {
  const rows = answerable(questions);
  if (rows.length === 0) return;
  const [x, y, z] = [0, 1, 2].map((axis) =>
    Float64Array.from(rows, (row) => (axis === 1 && !isSpatial ? 0 : questions.position[3 * row + axis])),
  );
  const radii = rows.map(radiusOf);
  const spread = (values: Float64Array): number =>
    values.reduce((sum, value) => sum + Math.abs(value - values[0]), 0);
  const across = spread(y) > spread(z) ? y : z;
  const grid = new PlaneGrid(x, across, (2 * radii.reduce((a, b) => a + b)) / rows.length);
  const survives = new Uint8Array(rows.length).fill(1);
  const beatenBy = rows.map((): number[] => []);
  // The larger of a pair finds the other.
  rows.forEach((row, i) =>
    grid.around(x[i], across[i], 2.001 * radii[i], (j) => {
      const squared = (x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2 + (z[i] - z[j]) ** 2;
      if (i === j || Math.fround(squared) > Math.fround((radii[i] + radii[j]) ** 2)) return;
      if (losesTo(row, rows[j])) beatenBy[i].push(j);
      if (losesTo(rows[j], row)) beatenBy[j].push(i);
    }),
  );
  beatenBy.forEach((winners, i) => {
    if (winners.some((j) => !losersDropOut || survives[j])) survives[i] = 0;
  });
  rows.forEach((row, i) => setAnswer(questions, row, [survives[i]]));
}
