import { ORGAN_KINDS, organArea } from '../../protocol/organs.js';
import { add, vectorAt } from '../../protocol/vector.js';
import type { PlantState } from '../../scenarios/run.js';
import { type Cell, csv } from './csv.js';
import type { Content, Result } from './output.js';

const ORGAN_COLUMNS = 'plant,id,parent,kind,x0,y0,z0,x1,y1,z1,radius,area,light'.split(',');

export const organTable = ({ last }: Result): Content => csv(ORGAN_COLUMNS, organRows(last.plants));

function* organRows(plants: readonly PlantState[]): Generator<Cell[]> {
  for (const [index, plant] of plants.entries()) {
    const { organs } = plant.drawing();
    for (let id = 0; id < organs.kind.length; id++) {
      const [start, end] = [organs.start, organs.end].map((points) =>
        add(plant.planting.at, vectorAt(points, id)),
      );
      const kind = ORGAN_KINDS[organs.kind[id]];
      yield [
        index,
        id,
        organs.parent[id],
        kind,
        ...start,
        ...end,
        organs.startRadius[id],
        organArea(organs, id),
        plant.organLight?.[id],
      ];
    }
  }
}

export function metricsTable({ metrics }: Result): Content {
  const columns = [...new Set(metrics.flatMap((row) => Object.keys(row)))];
  return csv(
    columns,
    metrics.map((row) => columns.map((column) => row[column])),
  );
}
