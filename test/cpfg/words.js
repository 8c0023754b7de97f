import { readFileSync } from 'node:fs';
import { fixture } from '../support/files.js';

export const recorded = (name) => readFileSync(fixture(`cpfg/${name}`), 'utf8');

/** The parameters of each ?E of a word, or of each E on the wire. */
export const answersIn = (text) =>
  [...text.replace(/\s/g, '').matchAll(/E\(([^)]*)\)/g)].map(([, list]) => list.split(',').map(Number));
