import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A file that ships with Espalier. The build moves code into bundles, so no path is relative to the code. */
export const packagePath = (path: string): string => fileURLToPath(import.meta.resolve(`#package/${path}`));

export const packageText = (path: string): string => readFileSync(packagePath(path), 'utf8');

export const PACKAGE = JSON.parse(packageText('package.json')) as { version: string; description: string };
