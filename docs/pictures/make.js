// `npm run pictures` makes every picture that a page of the docs shows, and `npm run pictures -- ball` only those named.
// A picture has the name of the built-in that it shows.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { builtins } from '#built/scenarios/load/builtins.js';

const PIXELS_PER_SHOWN_PIXEL = 1.25;

const pages = [
  'README.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : [])),
];
const shown = pages.flatMap((page) => [
  ...readFileSync(page, 'utf8').matchAll(/pictures\/([\w-]+)\.png" width="(\d+)"/g),
]);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : builtins().map(({ name }) => name);

for (const [name, width] of new Map(shown.map(([, ...pair]) => pair))) {
  if (!wanted.includes(name)) continue;
  const size = String(Math.round(PIXELS_PER_SHOWN_PIXEL * width));
  execFileSync(
    process.execPath,
    ['dist/app/cli.js', 'run', name, '--size', size, '--out', `docs/pictures/${name}.png`],
    { stdio: 'inherit' },
  );
}
