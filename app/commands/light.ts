import { extname, resolve } from 'node:path';
import { type CanopyLight, traceCanopy } from '../../environment/light/mesh-light.js';
import { startWorkerPool } from '../../environment/tracing/node-worker-pool.js';
import { lightSchema, type LightSettings } from '../../environment/light/settings.js';
import { inputError } from '../../protocol/common/failure.js';
import type { LightReport } from '../../protocol/conversation/messages.js';
import { validated } from '../../scenarios/files/validate.js';
import { readMesh } from '../../scenarios/meshes/read.js';
import type { MeasuredCanopy } from '../outputs/face-light.js';
import { checkWritable, writeWhole } from '../outputs/write.js';

export interface LightFlags {
  sun?: number[];
  place?: number[];
  time?: string;
  days?: string;
  sky?: string;
  diffuse?: number;
  flux?: number;
  unit?: string;
  /** A pair for each waveband. */
  leaf?: number[][];
  ground?: number[];
  periodic?: number[];
  rays?: number;
  seed?: number;
  threads?: number;
  zUp?: boolean;
  out?: string[];
  json?: boolean;
}

export async function light(path: string, flags: LightFlags): Promise<void> {
  const { out = [], seed = 0, threads } = flags;
  const settings = settingsOf(flags);
  for (const file of out) {
    if (!/\.(?:csv|png)$/i.test(file))
      throw inputError(`cannot write ${file}: the formats are .csv and .png`);
    if (resolve(file) === resolve(path)) throw inputError(`${file} is the input, and would be overwritten`);
    checkWritable(file);
  }
  const pool = await startWorkerPool(threads);
  let result: CanopyLight;
  try {
    const canopy = await readMesh(path);
    if (flags.zUp && !/\.can$/i.test(path)) turnUpright(canopy.vertices);
    result = await traceCanopy(pool, canopy, settings, seed, out.length > 0);
  } finally {
    await pool.close();
  }

  for (const file of out) {
    const { facePicture, faceTable } = await import('../outputs/face-light.js');
    const measured = result as MeasuredCanopy;
    writeWhole(
      file,
      extname(file).toLowerCase() === '.csv' ? faceTable(measured) : await facePicture(measured, threads),
    );
  }
  console.log(flags.json ? jsonOf(result.report) : textOf(result.report));
}

function settingsOf({
  sun,
  place,
  time,
  days,
  sky,
  diffuse,
  flux,
  unit,
  leaf = [[0, 0]],
  ground = [0],
  periodic,
  rays,
}: LightFlags): LightSettings {
  const [from, to] = days?.split(',') ?? [];
  const bands = Math.max(leaf.length, ground.length);
  const perBand = (values: number[]): number | number[] => (values.length === 1 ? values[0] : values);
  const [reflectance, transmittance] = [0, 1].map((k) => perBand(leaf.map((pair) => pair[k])));
  const data = {
    sun: (sun ?? place ?? time ?? days) && {
      zenith: sun?.[0],
      azimuth: sun?.[1],
      latitude: place?.[0],
      longitude: place?.[1],
      time,
      from,
      to,
    },
    bands: bands > 1 ? Array.from({ length: bands }, (_, band) => `${band + 1}`) : undefined,
    leaf: { reflectance, transmittance },
    stem: { reflectance },
    ground: { reflectance: perBand(ground) },
    unit: unit ?? (flux === undefined ? undefined : 'W/m2'),
    ...{ sky, diffuse, flux, periodic, photons: rays },
  };
  return validated(lightSchema, { data, locate: () => undefined });
}

function turnUpright(vertices: Float64Array): void {
  for (let at = 0; at < vertices.length; at += 3)
    [vertices[at + 1], vertices[at + 2]] = [vertices[at + 2], -vertices[at + 1]];
}

/** The first waveband's figures stand at the top. */
function jsonOf({ bands, ...rest }: LightReport): string {
  const [{ absorbed, ground, escaped, incoming, error }] = bands;
  const all = bands.length > 1 ? bands.map((band) => ({ ...band, sensors: undefined })) : undefined;
  return JSON.stringify({ absorbed, ground, escaped, incoming, error, ...rest, bands: all });
}

function textOf({ bands, photons }: LightReport): string {
  const lines = bands.flatMap((band) => [
    `Shares of the incoming light${bands.length > 1 ? ` in waveband ${band.name}` : ''}, from ${photons} photons:`,
    ...(['absorbed', 'ground', 'escaped'] as const).map(
      (fate) => `  ${fate.padEnd(9)}${band[fate].toFixed(4)} ± ${band.error[fate].toFixed(4)}`,
    ),
  ]);
  return lines.join('\n');
}
