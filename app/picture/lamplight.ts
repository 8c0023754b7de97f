import { profileAt } from '../../environment/lamps/profile.js';
import {
  boundsOf,
  isEmpty,
  mix,
  RADIANS_PER_DEGREE,
  scale,
  subtract,
  type Vector,
} from '../../protocol/geometry/vector.js';
import { linear } from '../scenery/color-values.js';
import type { ShownLamp } from '../scenery/lamps.js';
import type { Piece } from '../scenery/scenery.js';
import type { Daylight } from './daylight.js';

/** So much daylight is left in a dark room, to show what the lamps do not reach. */
const TWILIGHT = 0.05;
/** Somewhat more than the sun and the sky of a picture give together, since few leaves face a lamp. */
const FULL_LIGHT = 2.6;

export interface Lighting {
  light: Daylight;
  /** Those that are on, relative to the tracer's centre, with their colours in linear light. */
  lamps: ShownLamp[];
}

/** Shares the picture's light between day and lamps, as the better lit plants get it. */
export function exposed(light: Daylight, pieces: readonly Piece[], centre: Vector): Lighting {
  const lamps = pieces.flatMap(({ lamp }) => (lamp?.strength ? [lamp] : []));
  if (lamps.length === 0) return { light, lamps };
  const crowns = pieces
    .flatMap(({ organs, mesh, at }) => (organs ? [boundsOf(mesh.vertices, at)] : []))
    .flatMap((bounds) => (isEmpty(bounds) ? [] : [mix(bounds.min, bounds.max, 0.5)]));
  const levels = crowns.map((crown) =>
    lamps.reduce((sum, lamp) => sum + irradianceFrom(lamp, ...subtract(crown, lamp.at)), 0),
  );
  const level = levels.sort((a, b) => a - b)[Math.floor(0.75 * levels.length)] || lamps[0].strength;
  const day = Math.max(TWILIGHT, 1 / (1 + level));
  const [sunlight, skylight, zenith, horizon] = [
    light.sunlight,
    light.skylight,
    light.zenith,
    light.horizon,
  ].map((color) => scale(color, day));
  return {
    light: {
      ...light,
      sunlight: day > TWILIGHT ? sunlight : [0, 0, 0],
      skylight,
      zenith,
      horizon,
      fill: day * light.fill,
    },
    lamps: lamps.map((lamp) => ({
      ...lamp,
      at: subtract(lamp.at, centre),
      strength: (FULL_LIGHT * lamp.strength) / (1 + level),
      color: [linear(lamp.color[0]), linear(lamp.color[1]), linear(lamp.color[2])],
    })),
  };
}

/** On a surface that faces it from so far away. A lamp's size softens what is near it. */
function irradianceFrom({ strength, fixture }: ShownLamp, x: number, y: number, z: number): number {
  const squared = x * x + y * y + z * z;
  if (!fixture) return strength / (squared + 1e-6);
  const { axis, along, across, size, profile } = fixture;
  const down = Math.acos(
    Math.max(-1, Math.min(1, (x * axis[0] + y * axis[1] + z * axis[2]) / Math.sqrt(squared) || 0)),
  );
  const round = Math.atan2(
    x * across[0] + y * across[1] + z * across[2],
    x * along[0] + y * along[1] + z * along[2],
  );
  const share = profileAt(profile, down / RADIANS_PER_DEGREE, round / RADIANS_PER_DEGREE);
  return (strength * share) / (squared + (size[0] ** 2 + size[1] ** 2) / 6 + 1e-6);
}
