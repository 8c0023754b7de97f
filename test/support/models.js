import { SourceFile } from '#built/plant/text/source.js';
import { compileModel } from '#built/plant/model.js';
import { wordText } from '#built/plant/word/print.js';

/** `view` is a view file's text, and `files` has those of the files that the two name. */
export function compile(text, { view, files = {}, ...options } = {}) {
  const include = (name) => {
    if (!Object.hasOwn(files, name)) throw new Error('there is no such file');
    return new SourceFile(name, files[name]);
  };
  const viewFile = view === undefined ? undefined : new SourceFile('m.v', view);
  return compileModel(new SourceFile('m.l', text), { ...options, include, viewFile });
}

/** A model in cpfg's frame. */
export const framed = (axiom, productions = '', declarations = '') =>
  `Lsystem: 1\n${declarations}\nderivation length: 1\nAxiom: ${axiom}\n${productions}\nendlsystem\n`;

/** Grows a closed model, and gives the plant with what it printed and warned of. */
export function grow(text, steps, { numberedFrom, ...options } = {}) {
  const model = compile(text, options);
  const said = { printed: '', warnings: [...model.warnings] };
  const host = {
    print: (output) => (said.printed += output),
    warn: (warning) => said.warnings.push(warning),
  };
  const plant = model.sow({ host, numberedFrom });
  plant.sense(false);
  for (let step = 0; step < (steps ?? model.derivationLength) && !plant.stopped; step++) {
    plant.step();
    plant.sense(false);
  }
  plant.finish();
  return { plant, ...said };
}

export const derive = (text, steps, options) => wordText(grow(text, steps, options).plant.snapshot().word);

export const drawn = (axiom, settings = '', options) =>
  grow(framed(axiom, '', settings), 0, options)
    .plant.snapshot()
    .drawing();

function modulesOf(word) {
  const modules = word.replace(/\s+/g, '').matchAll(/(.)(?:\(([^)]*)\))?/g);
  return Array.from(modules, ([, letter, list]) => ({ letter, values: list?.split(',').map(Number) ?? [] }));
}

/** cpfg prints six digits, and its turtle runs in mixed precision. */
export function assertSameWord(t, actual, expected, tolerance = 1e-4) {
  const [ours, theirs] = [actual, expected].map(modulesOf);
  const snapped = ours.map(({ letter, values }, i) => ({
    letter,
    values: values.map((value, k) => {
      const wanted = theirs[i]?.values[k];
      return Math.abs(value - wanted) <= tolerance * Math.max(1, Math.abs(wanted)) ? wanted : value;
    }),
  }));
  t.deepEqual(snapped, theirs);
}
