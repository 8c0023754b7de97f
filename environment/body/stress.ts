import {
  add,
  addScaled,
  cross,
  dot,
  norm,
  subtract,
  unit,
  type Vector,
} from '../../protocol/geometry/vector.js';
import type { Anatomy } from './anatomy.js';
import type { Loads } from './statics/loads.js';
import { rowOf } from './statics/matrix.js';
import { Part } from './statics/skeleton.js';

/** The greatest principal stress at the surface of a round section, from bending (Mr/I), pull and twist. */
function surfaceStress(force: Vector, moment: Vector, axis: Vector, radius: number): number {
  const twist = dot(moment, axis);
  const sectionModulus = (Math.PI * radius ** 3) / 4;
  const normal =
    norm(addScaled(moment, axis, -twist)) / sectionModulus +
    Math.abs(dot(force, axis)) / (Math.PI * radius ** 2);
  return normal / 2 + Math.hypot(normal / 2, twist / (2 * sectionModulus));
}

/** For each link, in pascals: at a stem's base, or at its end where that is thinner and bears more. */
export function stressesOf({ skeleton }: Anatomy, { carried }: Loads): Float64Array {
  const { count, parent, pose, after, isBuried } = skeleton;
  const stress = new Float64Array(count);
  const atEnd = new Float64Array(6 * count);
  for (let link = count - 1; link >= 0; link--) {
    const [force, moment] = [rowOf(carried, 2 * link), rowOf(carried, 2 * link + 1)];
    const below = parent[link];
    if (below >= 0) {
      const arm = subtract(rowOf(pose.start, link), rowOf(pose.end, below));
      atEnd.set(
        [
          ...add(rowOf(atEnd, 2 * below), force),
          ...add(rowOf(atEnd, 2 * below + 1), add(moment, cross(arm, force))),
        ],
        6 * below,
      );
    }
    const axis = unit(subtract(rowOf(pose.end, link), rowOf(pose.start, link)));
    if (!skeleton.is(link, Part.Stem) || isBuried[link] || norm(axis) === 0) continue;
    const [first, last] = [after.radius[2 * link], after.radius[2 * link + 1]];
    stress[link] = surfaceStress(force, moment, axis, first);
    if (last > 0 && last < first)
      stress[link] = Math.max(
        stress[link],
        surfaceStress(rowOf(atEnd, 2 * link), rowOf(atEnd, 2 * link + 1), axis, last),
      );
  }
  return stress;
}

/** The stems that break first: those past their strength, and farther past it than any that they carry or that carries them. */
export function firstToBreak(anatomy: Anatomy, stress: Float64Array): number[] {
  const { count, parent, organ } = anatomy.skeleton;
  const excess = stress.map((own, link) => own / anatomy.tissueOf(organ[link]).strength);
  if (!excess.some((own) => own > 1)) return [];
  const [above, below] = [new Float64Array(count), new Float64Array(count)];
  for (let link = count - 1; link >= 0; link--)
    if (parent[link] >= 0) above[parent[link]] = Math.max(above[parent[link]], above[link], excess[link]);
  for (let link = 0; link < count; link++)
    if (parent[link] >= 0) below[link] = Math.max(below[parent[link]], excess[parent[link]]);
  return [...excess.keys()].filter(
    (link) => excess[link] > Math.max(1, below[link]) && excess[link] >= above[link],
  );
}
