import { inputError, type Location } from '../../protocol/common/failure.js';
import { isRecord } from '../../protocol/conversation/frame.js';
import type { LocatedData, Path } from '../files/yaml-document.js';
import { scenarioSchema } from '../format/schema.js';

/** `obstacles[0].radius` and `obstacles.0.radius` are one path. */
const pathOf = (key: string): (string | number)[] =>
  key
    .split(/[.[\]]+/)
    .filter(Boolean)
    .map((step) => (/^\d+$/.test(step) ? Number(step) : step));

/** The scenario of one treatment. A factor that is no key of a scenario is a constant of its models. */
export function variedScenario(
  base: LocatedData,
  factors: readonly string[],
  values: readonly unknown[],
  placeOf: (factor: string) => Location | undefined,
): { document: LocatedData; set: Map<string, string> } {
  const data = JSON.parse(JSON.stringify(base.data)) as unknown;
  const set = new Map<string, string>();
  factors.forEach((factor, i) => {
    const [path, value] = [pathOf(factor), values[i]];
    if (factor === 'seed') throw inputError('the seed varies by "replicates"', placeOf(factor));
    if (path.length > 1 || Object.hasOwn(scenarioSchema.shape, factor))
      return put(data, path, value, placeOf(factor));
    if (!['number', 'string', 'boolean'].includes(typeof value))
      throw inputError(`the constant ${factor} needs numbers`, placeOf(factor));
    set.set(factor, typeof value === 'string' ? value : String(Number(value)));
  });
  const isVaried =
    (path: Path) =>
    (factor: string): boolean =>
      pathOf(factor).every((step, i) => path[i] === step);
  const locate: LocatedData['locate'] = (path, part) => {
    const factor = factors.find(isVaried(path));
    return factor ? placeOf(factor) : base.locate(path, part);
  };
  return { document: { data, locate }, set };
}

function put(data: unknown, path: readonly (string | number)[], value: unknown, place?: Location): void {
  let holder = data;
  path.forEach((step, depth) => {
    const isAbsent =
      typeof step === 'number'
        ? !Array.isArray(holder) || step >= holder.length
        : !isRecord(holder) || step === '__proto__';
    if (isAbsent)
      throw inputError(
        `the scenario has no ${path.slice(0, depth + 1).join('.')}`,
        place,
        'write that part out in the scenario',
      );
    const record = holder as Record<string, unknown>;
    holder = record[step] =
      depth === path.length - 1 ? structuredClone(value) : Object.hasOwn(record, step) ? record[step] : {};
  });
}
