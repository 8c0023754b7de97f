import { existsSync, lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** The path with its links followed, as far as it exists. */
function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  if (lstatSync(path, { throwIfNoEntry: false })) throw new Error('it is a link that leads nowhere');
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

export function isWithin(folder: string, path: string): boolean {
  const way = relative(realPath(resolve(folder)), realPath(resolve(path)));
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** A path that one file gives for another. Files made on Windows have backslashes in theirs. */
export function pathFrom(folder: string, name: string): string {
  return isAbsolute(name) ? name : join(folder, name.replaceAll('\\', '/'));
}
