import type { Cuts } from '../../protocol/messages.js';
import { organLength, type Organs, STEM } from '../../protocol/organs.js';
import { distance, type Vector } from '../../protocol/vector.js';
import { inScene, type QueryBatch, rowCount, type ScenePlant, type Service, setAnswer } from '../service.js';
import type { Pruning } from '../world.js';
import { type Interval, joined, type Solid } from './solid.js';

/** A stem may stand this far out uncut, so that rounding does not have the shears cut a stub again. */
const TOLERANCE_METRES = 1e-4;

export interface Form {
  pruning: Pruning;
  solid: Solid;
}

/** Cuts what has grown outside a plant's forms, and answers ?Clip(kept). */
export function clipService(forms: readonly Form[]): Service {
  /** Plants that have stopped growing need not be looked over again. */
  const trim = new WeakSet<Organs>();
  return {
    queries: ['Clip'],

    answer({ step, purpose, plants }, batches) {
      if (purpose !== 'grow') return;
      for (const plant of plants) {
        const own = forms.filter(({ pruning }) => pruning.plants?.includes(plant.index) ?? true);
        if (own.length > 0) plant.report.metrics.length_removed = 0;
        if (!own.some(({ pruning }) => step % pruning.every === 0) || trim.has(plant.organs)) continue;
        clip(
          plant,
          own.map(({ solid }) => solid),
        );
        if (plant.report.cuts?.organ.length === 0) trim.add(plant.organs);
      }
      batches.forEach(tellOfCuts);
    },
  };
}

function clip(plant: ScenePlant, volumes: readonly Solid[]): void {
  const { organs } = plant;
  /** Whether what the organ carries falls. */
  const severed = new Uint8Array(organs.kind.length);
  const cut: number[] = [];
  const shares: number[] = [];
  let removed = 0;
  for (let organ = 0; organ < organs.kind.length; organ++) {
    if (organs.kind[organ] !== STEM) continue;
    const falls = organs.parent[organ] >= 0 && severed[organs.parent[organ]] === 1;
    const kept = falls
      ? 0
      : keptShare(inScene(plant, organs.start, organ), inScene(plant, organs.end, organ), volumes);
    if (kept === 1) continue;
    severed[organ] = 1;
    removed += (1 - kept) * organLength(organs, organ);
    if (falls) continue;
    cut.push(organ);
    shares.push(kept);
  }
  plant.report.cuts = { organ: Int32Array.from(cut), kept: Float64Array.from(shares) };
  plant.report.metrics.length_removed = removed;
}

/** Up to where the stem first leaves the union of the volumes. */
function keptShare(start: Vector, end: Vector, volumes: readonly Solid[]): number {
  const stretches: Interval[] = [];
  for (const volume of volumes) {
    for (const stretch of volume.inside(start, end)) {
      if (stretch[0] === 0 && stretch[1] === 1) return 1;
      stretches.push(stretch);
    }
  }
  const tolerance = Math.min(1, TOLERANCE_METRES / distance(start, end));
  const first = joined(stretches, tolerance).at(0);
  if (!first || first[0] > tolerance) return 0;
  return first[1] >= 1 - tolerance ? 1 : first[1];
}

function tellOfCuts({ plant, table }: QueryBatch): void {
  const { organ, kept }: Cuts = plant.report.cuts ?? { organ: new Int32Array(), kept: new Float64Array() };
  const keptOf = new Map(Array.from(organ, (stem, i) => [stem, kept[i]]));
  for (let row = 0; row < rowCount(table); row++) setAnswer(table, row, [keptOf.get(table.stem[row]) ?? 1]);
}
