import type { Drawing } from '../../plant/drawing/sketch.js';
import type { Texture } from '../../plant/view/view.js';
import { MESH } from '../../protocol/geometry/organs.js';
import type { GroupedMesh } from '../../protocol/geometry/tessellate.js';

/** How textures lie on a tessellated plant. */
export interface Skin {
  textures: readonly Texture[];
  /** For each group: 0 for none, else 1 + an index into `textures`. */
  texture: Uint16Array;
  /** u and v for each corner of each triangle, since a vertex on a tube's seam has two. */
  uv: Float32Array;
}

/** A texel with less alpha is a hole. */
const LEAST_OPAQUE = 128;

export const hasHoles = ({ pixels }: Texture): boolean =>
  pixels.some((value, at) => at % 4 === 3 && value < LEAST_OPAQUE);

export function skinOf(
  { organs, texturing }: Drawing,
  { triangles, firstTriangle }: GroupedMesh,
  textures: readonly Texture[],
): Skin | undefined {
  if (!texturing) return undefined;
  const uv = new Float32Array(2 * triangles.length);
  texturing.texture.forEach((texture, organ) => {
    const [first, end] = [3 * firstTriangle[organ], 3 * firstTriangle[organ + 1]];
    if (texture === 0 || first === end) return;
    if (organs.shape[organ] !== MESH) return wrapTube(uv.subarray(2 * first, 2 * end), organs.sides[organ]);
    for (let corner = first; corner < end; corner++) {
      uv[2 * corner] = texturing.uv[2 * triangles[corner]];
      uv[2 * corner + 1] = texturing.uv[2 * triangles[corner] + 1];
    }
  });
  return { textures, texture: texturing.texture, uv };
}

/** Follows the order of a tube's triangles: two for each side, then the cap, which shows the image's middle. */
function wrapTube(uv: Float32Array, sides: number): void {
  uv.fill(0.5);
  for (let side = 0; side < sides; side++) {
    const [left, right] = [side / sides, (side + 1) / sides];
    uv.set([left, 0, right, 0, right, 1, left, 0, right, 1, left, 1], 12 * side);
  }
}
