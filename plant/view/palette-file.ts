import { add, scale, vectorAt } from '../../protocol/geometry/vector.js';
import type { Color, View } from './view.js';

const PAGE_COLORS = 256;
const MATERIAL_BYTES = 15;
/** Where a material's colours start, after its number and its transparency. */
const [AMBIENT, DIFFUSE, EMISSION] = [2, 5, 8];

export interface PaletteFile {
  /** A colour map (.map) or materials (.mat). */
  kind: 'map' | 'materials';
  bytes: Uint8Array;
  /** From 0. Each page has 256 colours. */
  page: number;
}

/** Colour 0 is the background. Throws if the file's length is not one of its kind. */
export function applyPalette({ kind, bytes, page }: PaletteFile, view: View): void {
  const recordBytes = kind === 'map' ? 3 : MATERIAL_BYTES;
  if (bytes.length === 0 || bytes.length % recordBytes !== 0)
    throw new Error(`its length is not a multiple of ${recordBytes} bytes`);
  const colorAt = (at: number): Color => scale(vectorAt(bytes.subarray(at), 0), 1 / 255);
  for (let at = 0; at < bytes.length; at += recordBytes) {
    const index = PAGE_COLORS * page + (kind === 'map' ? at / 3 : bytes[at]);
    const color =
      kind === 'map'
        ? colorAt(at)
        : materialColor(colorAt(at + AMBIENT), colorAt(at + DIFFUSE), colorAt(at + EMISSION));
    view.palette.set(index, color);
    if (index === 0) view.display.background = kind === 'map' ? color : colorAt(at + EMISSION);
  }
  view.hasColorMap = kind === 'map';
}

/** About what the material shows under a white light. */
function materialColor(ambient: Color, diffuse: Color, emission: Color): Color {
  const [red, green, blue] = add(add(scale(ambient, 0.5), scale(diffuse, 0.9)), emission).map((value) =>
    Math.min(1, value),
  );
  return [red, green, blue];
}
