// Uses every export of the released library, with each of its options, and prints what it gets.
import { compile, frames, InputError, RunError, simulate, traceLight } from 'espalier';

const show = (label, value) => console.log(label, JSON.stringify(value));
const rounded = (values, digits = 3) => Array.from(values, (value) => Number(value.toFixed(digits)));

const text = '#define L 0.1\nStart: { printf("sown\\n"); }\naxiom: A\nA --> F(L + ran(0.1)) [&(70) ~l(0.3)] /(137.5) A';
const model = compile(text, { name: 'spiral.l', set: { L: 0.2 } });
const plant = model.sow({ seed: 4, print: (said) => show('printed', said), onWarning: console.error });
show('compiled', [model.steps, model.warnings, plant.step().step(2).word()]);
const organs = plant.interpret();
for (const column of ['kind', 'shape', 'parent', 'start', 'end', 'startRadius', 'endRadius', 'sides', 'firstTriangle'])
  show(column, rounded(organs[column]));
show('mesh', [organs.vertices.length, organs.triangles.length]);

const lit = await traceLight(organs, { sky: 'uniform' }, { seed: 1, threads: 1 });
const [band] = lit.balance.bands;
show('light', [lit.bands, lit.incident.length, lit.absorbed.length, lit.balance.unit]);
show('balance', rounded([band.absorbed + band.ground + band.escaped]));

const options = { steps: 3, seed: 2, threads: 1, allowCode: true, print: console.log, onWarning: console.error };
const scenario = { plants: [{ model: 'counted.l', at: [1, 0, 2] }], services: [{ module: 'counter.js', settings: { by: 2 } }] };
await new Promise((complete, error) =>
  simulate(scenario, { ...options, set: { SCALE: 0.5 }, transport: 'child-process' }).subscribe({
    next: ({ step, steps, plants: [own] }) => show('frame', [step, steps, own.name, own.at, own.word()]),
    complete,
    error,
  }),
);
const stop = new AbortController();
const measuring = { ...options, measureLight: true, fullMetrics: true, transport: 'in-process' };
for await (const { plants } of frames(scenario, measuring, stop.signal)) {
  const { height, stems, asked } = plants[0].metrics();
  show('metrics', [rounded([height, stems, asked ?? 0]), plants[0].organs().kind.length, plants[0].light?.incident.length]);
}

try {
  compile('axiom: F(x)');
} catch (error) {
  show('input', [error instanceof InputError, error.diagnostics.map(({ severity, file, line }) => [severity, file, line])]);
}
try {
  compile('axiom: A(-1)\nA(x) --> A(sqrt(x))').sow().step();
} catch (error) {
  show('run', [error instanceof RunError, error.kind, error.location.line, typeof error.reason]);
}
