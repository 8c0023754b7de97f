import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import opentype, { type PathCommand } from 'opentype.js';
import type { Color } from '../../plant/view/view.js';
import type { Picture } from './picture.js';

const FONT_FILE = '@fontsource/atkinson-hyperlegible/files/atkinson-hyperlegible-latin-400-normal.woff';
const SUBSAMPLES = 4;
const CURVE_STEPS = 6;

const font = opentype.parse(
  new Uint8Array(readFileSync(createRequire(import.meta.url).resolve(FONT_FILE))).buffer,
);

type Edge = [x0: number, y0: number, x1: number, y1: number];

export const textWidth = (text: string, size: number): number => font.getAdvanceWidth(text, size);

/** Writes with the baseline starting at (x, y). `size` is in pixels. */
export function drawText(
  picture: Picture,
  text: string,
  x: number,
  y: number,
  size: number,
  color: Color,
): void {
  const edges = edgesOf(font.getPath(text, x, y, size).commands);
  const left = Math.max(0, Math.floor(x - size));
  const cover = new Float32Array(
    Math.max(0, Math.min(picture.width, Math.ceil(x + textWidth(text, size) + size)) - left),
  );
  for (
    let row = Math.max(0, Math.floor(y - 1.2 * size));
    row < Math.min(picture.height, y + 0.4 * size);
    row++
  ) {
    cover.fill(0);
    for (let line = 0; line < SUBSAMPLES; line++)
      coverLine(cover, left, edges, row + (line + 0.5) / SUBSAMPLES);
    cover.forEach((share, i) => {
      const at = 3 * (row * picture.width + left + i);
      color.forEach(
        (value, channel) =>
          (picture.data[at + channel] += Math.round(share * (255 * value - picture.data[at + channel]))),
      );
    });
  }
}

/** Fills one scan line by the non-zero winding rule. */
function coverLine(cover: Float32Array, left: number, edges: readonly Edge[], y: number): void {
  const crossings = edges
    .filter(([, y0, , y1]) => y0 <= y !== y1 <= y)
    .map(([x0, y0, x1, y1]) => ({
      x: x0 + ((y - y0) * (x1 - x0)) / (y1 - y0) - left,
      winding: Math.sign(y1 - y0),
    }))
    .sort((a, b) => a.x - b.x);
  for (let i = 0, winding = 0; i + 1 < crossings.length; i++) {
    if ((winding += crossings[i].winding) === 0) continue;
    const [from, to] = [Math.max(0, crossings[i].x), Math.min(cover.length, crossings[i + 1].x)];
    for (let x = Math.floor(from); x < to; x++)
      cover[x] += (Math.min(to, x + 1) - Math.max(from, x)) / SUBSAMPLES;
  }
}

/** The font is TrueType, whose outlines are lines and quadratic curves. */
function edgesOf(commands: readonly PathCommand[]): Edge[] {
  const edges: Edge[] = [];
  let [x, y, startX, startY] = [0, 0, 0, 0];
  const lineTo = (toX: number, toY: number): void => {
    edges.push([x, y, toX, toY]);
    [x, y] = [toX, toY];
  };
  for (const command of commands) {
    if (command.type === 'Z' || command.type === 'M') lineTo(startX, startY);
    if (command.type === 'M') [x, y, startX, startY] = [command.x, command.y, command.x, command.y];
    if (command.type === 'L') lineTo(command.x, command.y);
    if (command.type !== 'Q') continue;
    const [fromX, fromY] = [x, y];
    for (let step = 1; step <= CURVE_STEPS; step++) {
      const t = step / CURVE_STEPS;
      const along = (from: number, control: number, to: number): number =>
        (1 - t) ** 2 * from + 2 * t * (1 - t) * control + t * t * to;
      lineTo(along(fromX, command.x1, command.x), along(fromY, command.y1, command.y));
    }
  }
  lineTo(startX, startY);
  return edges;
}
