// Each fixture has the word that cpfg prints for it.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import { fixture } from '../support/files.js';
import { assertSameWord, derive } from '../support/models.js';

const read = (name) => readFileSync(fixture(`conformance/${name}`), 'utf8');

for (const name of readdirSync(fixture('conformance')).flatMap((file) => file.match(/.*(?=\.l$)/) ?? [])) {
  test(name, (t) => {
    const view = existsSync(fixture(`conformance/${name}.v`)) ? read(`${name}.v`) : undefined;
    assertSameWord(t, derive(read(`${name}.l`), undefined, { view }), read(`${name}.str`));
  });
}
