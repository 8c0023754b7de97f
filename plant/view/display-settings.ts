import type { Vector } from '../../protocol/geometry/vector.js';
import type { Scanner } from '../text/scanner.js';
import type { SettingReader } from './turtle-settings.js';
import { readFlag, readNumber, readVector, readWord } from './values.js';

/** In cpfg's `shade mode`, those from 3 on but for the wireframe's 7 are lit. */
const isLitMode = (mode: number): boolean => mode >= 3 && mode < 7;

function readRange(value: Scanner): [number, number] {
  value.take(/[xyz]\s*:/iy);
  return [readNumber(value), readNumber(value)];
}

/** Of a light, only where the first one stands is used. */
function readLight(value: Scanner): Vector | undefined {
  const place = value.take(/[^]*?[OV]\s*:/iy) ? readVector(value) : undefined;
  value.takeRest();
  return place;
}

/** How the picture is taken. */
export const STAGING_SETTINGS: Record<string, SettingReader> = {
  viewpoint: (value, { staging }) => (staging.viewpoint = readVector(value)),
  'view reference point': (value, { staging }) => (staging.target = readVector(value)),
  twist: (value, { staging }) => (staging.twist = readNumber(value) / 10),
  projection: (value, { staging }) =>
    (staging.perspective = /^persp/i.test(readWord(value, '"parallel" or "perspective"'))),
  'viewing angle': (value, { staging }) => (staging.viewingAngle = readNumber(value)),
  'scale factor': (value, { staging }) => (staging.zoom = readNumber(value)),
  box: (value, { staging }) => {
    const [x, y, z] = [readRange(value), readRange(value), readRange(value)];
    staging.box = { min: [x[0], y[0], z[0]], max: [x[1], y[1], z[1]] };
  },
  stack: (value, { staging }) => (staging.stack = readVector(value)),
  'light direction': (value, { staging }) => (staging.light = readVector(value)),
  light: (value, { staging }) => {
    const place = readLight(value);
    staging.light ??= place;
  },
  'render mode': (value, { staging }) =>
    (staging.isLit = /^(?:flat|shade|shadow)/i.test(readWord(value, 'a mode'))),
  'shade mode': (value, { staging }) => (staging.isLit = isLitMode(readNumber(value))),
  // Polygons may always be concave, and pictures are always smoothed.
  'concave polygons': readFlag,
  antialiasing: readFlag,
};

/** cpfg's settings that have no effect here, each with the values for which that is no loss. */
export const UNHONOURED_SETTINGS = new Map<string, RegExp | undefined>([
  ['z buffer', /^on\b/i],
  ['cue range', /^0+\b(?!\.)/],
  ['generate on view change', /^off\b/i],
  ...[
    'front distance',
    'back distance',
    'min zoom',
    'max zoom',
    'diffuse reflection',
    'surface ambient',
    'surface diffuse',
    'shadow map',
    'font',
    'winfont',
    'line',
    'ambient light',
    'background color',
    'interpretation step',
    'rayshade objects',
    'rayshade scale',
  ].map((key): [string, undefined] => [key, undefined]),
]);
