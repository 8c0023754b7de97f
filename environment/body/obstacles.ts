import { composed, inverted } from '../../protocol/geometry/transform.js';
import { type Form, transformOf } from '../shapes/form.js';
import { isPresent, placementAt } from '../shapes/schedule.js';
import type { Solids } from '../solids/solids.js';
import type { Obstacle } from '../world.js';
import { type Collider, collidersOf, type Motion, type Placing } from './contact/collider.js';

/** The colliders of the obstacles that have these forms. With `hasAged` they come from where they were a step ago. */
export function obstacleColliders(
  obstacles: readonly Obstacle[],
  forms: readonly (Form | undefined)[],
  step: number,
  hasAged: boolean,
  solids: Solids,
): Collider[] {
  return forms.flatMap((form, i) => {
    if (!form) return [];
    const isNew = hasAged && !isPresent(obstacles[i], step - 1);
    const motion = hasAged && !isNew ? motionOf(obstacles[i], step) : undefined;
    return collidersOf(form, String(i), solids).map((collider) => ({ ...collider, isNew, motion }));
  });
}

function motionOf(obstacle: Obstacle, step: number): Motion | undefined {
  const [before, after] = [step - 1, step].map((each) => transformOf(placementAt(obstacle, each)));
  if (before.join() === after.join()) return undefined;
  const back = inverted(after);
  const placings = new Map<number, Placing>();
  return (progress) => {
    if (!placings.has(progress)) {
      const toScene = composed(transformOf(placementAt(obstacle, step - 1 + progress)), back);
      placings.set(progress, { toScene, toOwn: inverted(toScene) });
    }
    return placings.get(progress) as Placing;
  };
}
