import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';

/** A stem whose height is RISE × (steps + a random share of one). It fails where RISE is 13. */
export const STALK = `#define RISE 1
#define WORK 0
Lsystem: 1
derivation length: 3
Start: { i = 0; while (i < WORK) { i = i + 1; } }
Axiom: F(RISE * ran(1)) A
A --> F(RISE == 13 ? log(0) : RISE) A
endlsystem
`;

export const TETRAHEDRON = 'v 0 9 0\nv 9 -1 0\nv -9 -1 9\nv -9 -1 -9\nf 1 3 2\nf 1 4 3\nf 1 2 4\nf 2 3 4\n';

export const tableText = (folder, out) => readFileSync(join(folder, out, 'results.csv'), 'utf8');
export const tableOf = (folder, out) => parse(tableText(folder, out), { columns: true, cast: true });
