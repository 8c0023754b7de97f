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
export const DISPLAY_SETTINGS: Record<string, SettingReader> = {
  viewpoint: (value, { display }) => (display.viewpoint = readVector(value)),
  'view reference point': (value, { display }) => (display.target = readVector(value)),
  twist: (value, { display }) => (display.twist = readNumber(value) / 10),
  projection: (value, { display }) =>
    (display.perspective = /^persp/i.test(readWord(value, '"parallel" or "perspective"'))),
  'viewing angle': (value, { display }) => (display.viewingAngle = readNumber(value)),
  'scale factor': (value, { display }) => (display.zoom = readNumber(value)),
  box: (value, { display }) => {
    const [x, y, z] = [readRange(value), readRange(value), readRange(value)];
    display.box = { min: [x[0], y[0], z[0]], max: [x[1], y[1], z[1]] };
  },
  stack: (value, { display }) => (display.stack = readVector(value)),
  'light direction': (value, { display }) => (display.light = readVector(value)),
  light: (value, { display }) => {
    const place = readLight(value);
    display.light ??= place;
  },
  'render mode': (value, { display }) =>
    (display.isLit = /^(?:flat|shade|shadow)/i.test(readWord(value, 'a mode'))),
  'shade mode': (value, { display }) => (display.isLit = isLitMode(readNumber(value))),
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
