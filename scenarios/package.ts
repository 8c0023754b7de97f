import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The build copies this code into dist/bundle, which is as deep as dist/scenarios, so this holds in both. */
const ROOT = new URL('../..', import.meta.url);

/** Of a file that ships with Espalier. */
export const packagePath = (path: string): string => fileURLToPath(new URL(path, ROOT));

export const packageText = (path: string): string => readFileSync(packagePath(path), 'utf8');

export const PACKAGE = JSON.parse(packageText('package.json')) as { version: string; description: string };
