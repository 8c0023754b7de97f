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

const count = (outcome) =>
  new RegExp(`^ +(\\d+) tests? ${outcome}`, 'm').exec(stripVTControlCharacters(output))?.[1] ?? 0;
console.log(`${count('passed')} passed, ${count('failed')} failed`);
process.exitCode = status ?? 1;
