import type { Tissue } from '../../protocol/geometry/tissue.js';

/** Modules that set the tissue of what the turtle draws next. A branch starts with its parent's. */
export const TISSUE_COMMANDS: ReadonlyMap<string, keyof Tissue> = new Map([
  ['@Modulus', 'modulus'],
  ['@Shear', 'shear'],
  ['@Density', 'density'],
  ['@Strength', 'strength'],
  ['@LeafMass', 'leaf'],
  ['@Friction', 'friction'],
  ['@Relaxation', 'relaxation'],
  ['@Root', 'root'],
  ['@Adhesion', 'adhesion'],
  ['@Twig', 'twig'],
]);

/** These two stand for a parameter of 1 without one. */
export const needsParameter = (command: string): boolean => command !== '@Root' && command !== '@Twig';
