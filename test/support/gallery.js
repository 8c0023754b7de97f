import { lastValueFrom, map, toArray } from 'rxjs';
import { simulate } from '#built/app/library.js';

const OPTIONS = { transport: 'in-process', threads: 1 };

/** For each step of a built-in, its plants. */
export const framesOf = (name, options) =>
  lastValueFrom(
    simulate(name, { ...OPTIONS, ...options }).pipe(
      map(({ plants }) => plants),
      toArray(),
    ),
  );

/** For each step of a built-in, its first plant. */
export const stepsOf = async (name, options) => (await framesOf(name, options)).map(([plant]) => plant);
export const wordsOf = async (name, options) => (await stepsOf(name, options)).map((plant) => plant.word());
export const grownOf = async (name, options) => (await stepsOf(name, options)).at(-1);

export const count = (word, piece) => word.split(piece).length - 1;
export const range = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
export const apart = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));
export const lengthOf = ({ start, end }) => apart(start, end);

/** The parameters of each module of that letter. */
export const valuesOf = (word, letter) =>
  Array.from(word.matchAll(new RegExp(`${letter}\\(([^)]*)\\)`, 'g')), ([, list]) =>
    list.split(',').map(Number),
  );
