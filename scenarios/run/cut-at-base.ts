import type { Diagnostic } from '../../protocol/common/failure.js';
import type { Answer } from '../../protocol/conversation/messages.js';
import { type Organs, STEM } from '../../protocol/geometry/organs.js';

/** Whether the cuts leave none of a plant's stems. It is asked before they are made. */
export function isCutAtBase({ kind, parent }: Organs, { cuts }: Answer): boolean {
  if (!cuts?.kept.includes(0)) return false;
  const removed = new Set(cuts.organ.filter((_, i) => cuts.kept[i] === 0));
  return kind.every((each, organ) => each !== STEM || parent[organ] >= 0 || removed.has(organ));
}

export const cutAtBaseWarning = (plant: number, name: string, step: number): Diagnostic => ({
  severity: 'warning',
  message: `plant ${plant} (${name}) was cut off at its base, at step ${step}`,
  hint: 'a pruning form must hold the base, so a ball on a stem needs a cylinder for the stem',
});
