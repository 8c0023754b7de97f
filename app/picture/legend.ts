import { interpolateViridis } from 'd3-scale-chromatic';
import type { Color } from '../../plant/view/view.js';
import type { Picture } from './picture.js';
import { drawText, textWidth } from './text.js';

const LEVELS = 128;
const [HEIGHT, MARGIN, BAR_TOP, BAR_HEIGHT, TEXT] = [84, 40, 32, 18, 17];
const INK: Color = [0.1, 0.1, 0.1];

/** From no light to the most. */
export const RAMP: Color[] = Array.from({ length: LEVELS }, (_, level) => {
  const hex = parseInt(interpolateViridis(level / (LEVELS - 1)).slice(1), 16);
  return [(hex >> 16) / 255, ((hex >> 8) & 255) / 255, (hex & 255) / 255];
});

export const levelOf = (value: number, top: number): number =>
  Math.max(0, Math.min(LEVELS - 1, Math.round(((LEVELS - 1) * value) / top)));

/** A round number at or a little above `value`, which divides into five. */
export function roundTop(value: number): number {
  if (!(value > 0)) return 1;
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 1.25, 1.5, 2, 2.5, 4, 5, 7.5].find((step) => step * decade >= 0.97 * value) ?? 10);
}

/** The picture with a strip below it that shows the ramp from 0 to `top`. */
export function withLegend(picture: Picture, title: string, top: number): Picture {
  const { width, height } = picture;
  const whole = {
    width,
    height: height + HEIGHT,
    data: new Uint8Array(3 * width * (height + HEIGHT)).fill(255),
  };
  whole.data.set(picture.data);
  const length = width - 2 * MARGIN;
  for (let x = 0; x < length; x++) {
    const color = RAMP[levelOf(x, length)].map((value) => Math.round(255 * value));
    for (let y = 0; y < BAR_HEIGHT; y++)
      whole.data.set(color, 3 * ((height + BAR_TOP + y) * width + MARGIN + x));
  }
  drawText(whole, title, MARGIN, height + BAR_TOP - 9, TEXT, INK);
  for (let tick = 0; tick <= 5; tick++) {
    const text = String(Number(((top * tick) / 5).toPrecision(3)));
    drawText(
      whole,
      text,
      MARGIN + (length * tick) / 5 - textWidth(text, TEXT) / 2,
      height + BAR_TOP + BAR_HEIGHT + 22,
      TEXT,
      INK,
    );
  }
  return whole;
}
