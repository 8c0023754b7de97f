import type { Color } from '../../plant/view/view.js';

/** From sRGB to linear light. */
export const linear = (value: number): number =>
  value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;

export const screenValue = (light: number): number =>
  light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055;

export const hexOf = (color: Color): string =>
  `#${bytesOf(color)
    .map((byte) => byte.toString(16).padStart(2, '0'))
    .join('')}`;

export const bytesOf = (color: Color): number[] =>
  color.map((value) => Math.round(255 * Math.max(0, Math.min(1, value))));
