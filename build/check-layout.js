// Fails on an import circle, type imports included, and on a source folder with too many files.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

const MOST_FILES = 16;
const DATA = join('scenarios', 'data');

const { include: roots } = JSON.parse(readFileSync('tsconfig.json', 'utf8'));
const files = roots
  .flatMap((root) => readdirSync(root, { recursive: true, withFileTypes: true }))
  .filter((entry) => entry.isFile() && !entry.parentPath.startsWith(DATA))
  .map((entry) => join(entry.parentPath, entry.name));

const importsOf = (file) =>
  ts
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => join(dirname(file), fileName.replace(/(\.js)?$/, '.ts')));

const faults = [];
const finished = new Set();

function visit(file, path) {
  if (path.includes(file))
    faults.push(`import circle: ${[...path.slice(path.indexOf(file)), file].join(' → ')}`);
  else if (!finished.has(file)) {
    for (const imported of importsOf(file)) visit(imported, [...path, file]);
    finished.add(file);
  }
}

for (const file of files) if (file.endsWith('.ts')) visit(file, []);
for (const folder of new Set(files.map(dirname))) {
  const count = files.filter((file) => dirname(file) === folder).length;
  if (count > MOST_FILES) faults.push(`${folder} has ${count} files of its own, and may have ${MOST_FILES}`);
}
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
