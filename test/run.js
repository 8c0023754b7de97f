// Runs ava with these arguments, and ends with one line that counts the tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';

const color = process.stdout.isTTY ? ['--color'] : [];
const ava = spawn(
  process.execPath,
  ['node_modules/ava/entrypoints/cli.mjs', ...color, ...process.argv.slice(2)],
  { stdio: ['inherit', 'pipe', 'inherit'] },
);
let output = '';
ava.stdout.setEncoding('utf8').on('data', (text) => {
  output += text;
  process.stdout.write(text);
});
const [status] = await once(ava, 'close');

const text = stripVTControlCharacters(output);
const count = (outcome) => new RegExp(`^ +(\\d+) tests? ${outcome}`, 'm').exec(text)?.[1];
// After a failure ava does not add up those that passed.
const passed = count('passed') ?? text.match(/^ +[✔√] /gm)?.length ?? 0;
console.log(`${passed} passed, ${count('failed') ?? 0} failed`);
process.exitCode = status ?? 1;
