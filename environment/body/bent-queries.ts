import { setVector } from '../../protocol/common/column.js';
import type { QueryTable } from '../../protocol/conversation/messages.js';
import type { Bending } from '../../protocol/geometry/bending.js';
import { vectorAt } from '../../protocol/geometry/vector.js';

/** Moves each query with the stem that carries it. */
export function bendQueries(
  { stem, position, heading, sweepStart, sweepEnd, cpfg }: QueryTable,
  bending: Bending,
): void {
  stem.forEach((carrier, row) => {
    for (const points of [position, sweepStart, sweepEnd])
      setVector(points, row, bending.point(carrier, vectorAt(points, row)));
    for (const directions of cpfg ? [heading, cpfg.left, cpfg.up] : [heading])
      setVector(directions, row, bending.direction(carrier, vectorAt(directions, row)));
  });
}
