import { encode } from 'fast-png';
import type { Color, Texture } from '../../../plant/view/view.js';
import { hexOf } from '../../scenery/color-values.js';
import type { Piece } from '../../scenery/scenery.js';

/** The triangles of a piece that look alike. */
export interface Coat {
  /** The same for all coats with this colour and texture. */
  name: string;
  color: Color;
  texture?: Texture;
  triangles: number[];
}

const WHITE: Color = [1, 1, 1];

/** The textures that some organ has, each once. */
export const texturesOf = (pieces: readonly Piece[]): Texture[] => [
  ...new Set(
    pieces.flatMap(({ skin }) => skin?.textures.filter((_, i) => skin.texture.includes(i + 1)) ?? []),
  ),
];

export function coatsOf(piece: Piece, textures: readonly Texture[]): Coat[] {
  const { skin, color, colors, mesh } = piece;
  const coats = new Map<string, Coat>();
  const coatOf = (own: Color, texture?: Texture): Coat => {
    const isTinted = !texture || texture.modulates;
    const name = `${isTinted ? `color_${hexOf(own).slice(1)}` : 'decal'}${texture ? `_texture${textures.indexOf(texture) + 1}` : ''}`;
    const coat = coats.get(name) ?? { name, color: isTinted ? own : WHITE, texture, triangles: [] };
    coats.set(name, coat);
    return coat;
  };
  const byNumbers = new Map<number, Coat>();
  color.forEach((own, group) => {
    const texture = skin?.texture[group] ?? 0;
    const key = own + colors.length * texture;
    if (!byNumbers.has(key)) byNumbers.set(key, coatOf(colors[own], skin?.textures[texture - 1]));
    const { triangles } = byNumbers.get(key) as Coat;
    for (let t = mesh.firstTriangle[group]; t < mesh.firstTriangle[group + 1]; t++) triangles.push(t);
  });
  return [...coats.values()].filter(({ triangles }) => triangles.length > 0);
}

export function texturePng({ width, height, pixels }: Texture): Uint8Array {
  const data = new Uint8Array(pixels.length);
  for (let y = 0; y < height; y++)
    data.set(pixels.subarray(4 * width * y, 4 * width * (y + 1)), 4 * width * (height - 1 - y));
  return encode({ width, height, data, channels: 4 });
}
