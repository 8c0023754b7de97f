import { counted } from '../plant/word/limits.js';
import { metricsOf } from '../scenarios/run/metrics.js';
import type { PlantState, StepState } from '../scenarios/run/run.js';

const MOST_LINES = 30;
const MOST_OWN_METRICS = 4;

const rounded = (value: number): number => Number(value.toPrecision(3));
const some = (count: number, one: string, many = `${one}s`): string =>
  `${counted(count)} ${count === 1 ? one : many}`;

/** A line for each plant. Its size is left out if nothing else needed it drawn. */
export function summary({ step, date, plants }: StepState, withGeometry: boolean): string {
  const lines = plants
    .slice(0, MOST_LINES)
    .map(
      (plant, i) =>
        `  ${i} ${plant.planting.name}: ${step < plant.planting.start ? 'not sown yet' : describe(plant, plants, withGeometry)}`,
    );
  if (plants.length > MOST_LINES) lines.push(`  and ${some(plants.length - MOST_LINES, 'more plant')}`);
  const alive = plants.filter(({ isAlive }) => isAlive).length;
  if (plants.length > 1 && alive < plants.length)
    lines.push(`  ${counted(alive)} of ${counted(plants.length)} alive`);
  return [`After ${some(step, 'step')}${date ? `, on ${date}` : ''}:`, ...lines].join('\n');
}

function describe(plant: PlantState, stand: readonly PlantState[], withGeometry: boolean): string {
  if (!plant.isAlive) return 'not alive';
  if (!withGeometry) return some(plant.word.length, 'module');
  const metrics = metricsOf(plant, stand);
  const parts = [
    `${rounded(metrics.height)} m tall`,
    `${rounded(metrics.width)} m wide`,
    some(metrics.stems, 'stem'),
  ];
  if (metrics.leaves > 0)
    parts.push(`${some(metrics.leaves, 'leaf', 'leaves')} of ${rounded(metrics.leaf_area)} m²`);
  if ('leaf_light' in metrics) parts.push(`mean light ${rounded(metrics.leaf_light)}`);
  if ('light_error' in metrics) parts.push(`noise ${rounded(100 * metrics.light_error)}% an organ`);
  if ('coverage' in metrics) parts.push(`covers ${Math.round(100 * metrics.coverage)}% of its form`);
  if ('pitch' in metrics) parts.push(`${rounded(Math.abs(metrics.turns))} turns`);
  if ('distance' in plant.reported) parts.push(`has travelled ${rounded(metrics.distance)} m`);
  if (metrics.stress > 0) parts.push(`stress up to ${rounded(metrics.stress / 1e6)} MPa`);
  if (metrics.breaks > 0) parts.push(some(metrics.breaks, 'break'));
  for (const [name, value] of Object.entries(plant.metrics).slice(0, MOST_OWN_METRICS))
    parts.push(`${name} ${rounded(value)}`);
  return parts.join(', ');
}
