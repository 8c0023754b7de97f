import { bufferCount, filter, map, type OperatorFunction, pipe } from 'rxjs';
import { RunError } from '../common/failure.js';

interface PlantMessage {
  step: number;
  plant: number;
}

/** Holds messages back until every plant has one for the step, then gives them in the order of the plants. */
export function barrier<T extends PlantMessage>(plantCount: number): OperatorFunction<T, T[]> {
  return pipe(
    bufferCount(plantCount),
    // A peer that says goodbye in the middle of a step leaves a part of one behind.
    filter((round) => round.length === plantCount),
    map((round) => {
      const ordered = round.toSorted((a, b) => a.plant - b.plant);
      ordered.forEach(({ plant, step }, expected) => {
        if (plant !== expected)
          throw new RunError('protocol', `step ${step} has no message for plant ${expected}`);
        if (step !== ordered[0].step) {
          throw new RunError(
            'protocol',
            `plant ${plant} is at step ${step} but plant 0 at step ${ordered[0].step}`,
          );
        }
      });
      return ordered;
    }),
  );
}
