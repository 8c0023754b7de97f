// What the build makes besides compiled code: the scripts of the viewer and the report, and the scenario's JSON Schema.
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import * as z from 'zod';
import { scenarioSchema } from '#built/scenarios/schema.js';

const FOR_BROWSERS = { bundle: true, minify: true, target: 'es2023', logLevel: 'warning' };

export async function bundle() {
  await build({
    entryPoints: ['main.ts', 'page.css', 'page.html'].map((name) => `app/viewer/page/${name}`),
    outdir: 'dist/app/viewer/bundle',
    loader: { '.html': 'copy' },
    ...FOR_BROWSERS,
  });
  await build({
    entryPoints: ['app/report/charts.ts', 'app/report/report.css'],
    outdir: 'dist/app/report/bundle',
    ...FOR_BROWSERS,
  });
  const schema = z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7', unrepresentable: 'any' });
  writeFileSync('dist/scenario.schema.json', JSON.stringify({ title: 'Espalier scenario', ...schema }));
}
