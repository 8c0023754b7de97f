// The light in a scene that a plant describes itself, among its neighbours and the obstacles.

import { RunError } from '../../protocol/common/failure.js';
import {
  CHANNELS,
  OPTICS_VALUES,
  type Survey,
  type SurveyedLight,
  type SurveyLamp,
} from '../../protocol/conversation/survey.js';
import { type GroupedMesh, tessellate } from '../../protocol/geometry/tessellate.js';
import { add, cross, norm, perpendicular, unit, type Vector } from '../../protocol/geometry/vector.js';
import type { Fixture } from '../lamps/fixture.js';
import { LAMBERTIAN, solidAngleOf, spotProfile } from '../lamps/profile.js';
import { type Material, organMaterial, withBands } from '../optics/material.js';
import type { Tracer } from '../tracing/tracer.js';
import { tracePhotons } from './forward.js';
import { Sensors } from './sensors/gather.js';
import type { Lighting } from './lighting.js';
import type { SceneLighter, Surroundings } from './lit-scene.js';
import type { Source } from './sources.js';

const MOST_TRIANGLES = 40_000_000;
/** In metres. A scene with lamps of its own has no ground unless it says so. */
const NO_GROUND = -1e9;
const [FEWEST_SENSOR_RAYS, MOST_SENSOR_RAYS] = [256, 16_384];

export async function surveyedLight(
  lighter: SceneLighter,
  around: Surroundings,
  survey: Survey,
  origin: Vector,
): Promise<SurveyedLight> {
  const { group, copies, lamps, ground } = survey;
  const groups = meshesOf(survey);
  if (
    groups.reduce((sum, { mesh }, i) => sum + (mesh.triangles.length / 3) * copies[i].length, 0) >
    MOST_TRIANGLES
  )
    throw new RunError(
      'limit',
      `with its copies, the scene is past the limit of ${MOST_TRIANGLES / 1e6} million triangles`,
      undefined,
      'make fewer copies, or repeat the plot with light.periodic in a scenario',
    );
  const placed = groups.map(({ mesh }, i) => ({ geometry: mesh, at: origin, copies: copies[i] }));
  const hasOwnLight = lamps.length > 0;
  const lit = await lighter.light(
    around,
    placed,
    ground ? origin[1] + ground.height : hasOwnLight ? NO_GROUND : undefined,
  );

  const { materialOf, bands } = lit.lighting;
  const own = materialsOf(survey);
  const others = lit.lighting.materials.map((material) =>
    withBands(material, (values) =>
      bands === CHANNELS ? [...values] : new Array<number>(CHANNELS).fill(values[0]),
    ),
  );
  if (ground ?? hasOwnLight) others[0] = ground ? own[ground.material] : organMaterial({}, CHANNELS);
  const surfaceOf = new Uint32Array(group.length);
  const firstSurfaces = lit.tracer.sceneTree.firstSurface.slice(-1 - groups.length);
  groups.forEach(({ members }, i) =>
    members.forEach((organ, k) => (surfaceOf[organ] = firstSurfaces[i] + k)),
  );
  surfaceOf.forEach((surface, organ) => (materialOf[surface] = others.length + survey.material[organ]));
  const lighting: Lighting = {
    bands: CHANNELS,
    materials: [...others, ...own],
    materialOf,
    sources: hasOwnLight ? lamps.map((lamp) => sourceOf(lamp, origin)) : lit.lighting.sources.map(inChannels),
  };

  const photons = await tracePhotons(lit.tracer, lighting, survey.rays, survey.seed, survey.depth);
  const [received, absorbed] = (['incident', 'absorbed'] as const).map((tally) =>
    Float64Array.from({ length: CHANNELS * group.length }, (_, i) => {
      const organ = Math.floor(i / CHANNELS);
      return photons[tally](surfaceOf[organ], i % CHANNELS) / copies[group[organ]].length;
    }),
  );
  return { received, absorbed, sensed: await sensedBy(survey, origin, lit.tracer, lighting) };
}

/** One for each group, with a surface for each of its organs. */
function meshesOf({ organs, group, copies }: Survey): { mesh: GroupedMesh; members: number[] }[] {
  const { vertices, triangles, firstTriangle } = tessellate(organs);
  const groups = copies.map((): number[] => []);
  group.forEach((own, organ) => groups[own].push(organ));
  return groups.map((members) => {
    const firsts = new Uint32Array(members.length + 1);
    members.forEach(
      (organ, k) => (firsts[k + 1] = firsts[k] + firstTriangle[organ + 1] - firstTriangle[organ]),
    );
    const own = new Uint32Array(3 * firsts[members.length]);
    members.forEach((organ, k) =>
      own.set(triangles.subarray(3 * firstTriangle[organ], 3 * firstTriangle[organ + 1]), 3 * firsts[k]),
    );
    return { mesh: { vertices, triangles: own, firstTriangle: firsts }, members };
  });
}

const materialsOf = ({ optics }: Survey): Material[] =>
  Array.from({ length: optics.length / OPTICS_VALUES }, (_, row) => {
    const [reflectance, transmittance, clearness] = [0, 1, 2].map((i) => [
      ...optics.subarray(OPTICS_VALUES * row + CHANNELS * i).subarray(0, CHANNELS),
    ]);
    return { reflectance, transmittance, clearness };
  });

/** Three wavebands are the channels. Otherwise the first is white light, which they share. */
const inChannels = (source: Source): Source =>
  source.strength.length === CHANNELS
    ? source
    : { ...source, strength: new Array<number>(CHANNELS).fill(source.strength[0] / CHANNELS) };

function sourceOf(lamp: SurveyLamp, origin: Vector): Source {
  const { at, power, direction } = lamp;
  if (!at) {
    const [x, y, z] = unit(direction);
    const azimuth = (Math.atan2(-x, z) / (2 * Math.PI) + 1) % 1;
    return { type: 'patch', heights: [-y, -y], azimuths: [azimuth, azimuth], strength: power };
  }
  const fixture = fixtureOf(lamp);
  const strength = power.map((watts) => watts / (fixture?.solidAngle ?? 4 * Math.PI));
  return { type: 'lamp', at: add(origin, at), strength, fixture };
}

function fixtureOf({ direction, cone, sides }: SurveyLamp): Fixture | undefined {
  if (!cone && !sides) return undefined;
  const outer = Math.min(180, Math.max(0.01, cone?.[1] ?? 0));
  const inner = Math.min(outer, Math.max(0, cone?.[0] ?? 0));
  const profile = cone ? spotProfile(inner + outer, (outer - inner) / (outer + inner)) : LAMBERTIAN;
  const axis = unit(direction);
  const along = sides && norm(sides[0]) > 0 ? unit(sides[0]) : perpendicular(axis);
  const size = sides ? ([norm(sides[0]), norm(sides[1])] as const) : ([0, 0] as const);
  return { axis, along, across: cross(along, axis), size, profile, solidAngle: solidAngleOf(profile) };
}

async function sensedBy(
  { sensors, rays, seed }: Survey,
  origin: Vector,
  tracer: Tracer,
  lighting: Lighting,
): Promise<Float64Array> {
  const sensed = new Float64Array(CHANNELS * sensors.length);
  const faces = sensors.flatMap(({ at, normals }, sensor) =>
    (normals.length > 0 ? normals : [undefined]).map((normal) => ({ at, normal, sensor })),
  );
  if (faces.length === 0) return sensed;
  const points = new Sensors(tracer);
  faces.forEach(({ at, normal }, i) => points.addPoint((seed + i) >>> 0, add(origin, at), normal));
  const samples = Math.min(MOST_SENSOR_RAYS, Math.max(FEWEST_SENSOR_RAYS, Math.ceil(rays / faces.length)));
  const readings = await points.read(lighting, samples);
  faces.forEach(({ sensor }, i) => {
    for (let k = 0; k < CHANNELS; k++) sensed[CHANNELS * sensor + k] += readings.irradiance(i, k);
  });
  return sensed;
}
