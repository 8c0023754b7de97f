import type { Location } from '../../protocol/common/failure.js';
import { SyntaxFault } from '../text/problems.js';
import type { Scanner } from '../text/scanner.js';
import { readNumber, readWord } from './values.js';
import type { View } from './view.js';

/** `F: file E: mode S: R: ratio H: filter L: filter` in any order, or just a file. The filters have no effect. */
export function readTexture(value: Scanner, view: View, namedAt: Location): void {
  const at = value.at;
  let file: string | undefined;
  let [modulates, spansSurface, stretch] = [true, false, 1];
  while (value.peek() && !value.sees(';')) {
    const part = value.take(/[FESRHL]\s*:/iy)?.[0].toUpperCase();
    if (part === 'S') spansSurface = true;
    else if (part === 'R') stretch = readNumber(value);
    else if (part === 'E') modulates = !/^d/i.test(readWord(value, '"modulate" or "decal"'));
    else if (part === 'H' || part === 'L') readWord(value, 'a filter');
    else if (part === 'F' || file === undefined) file = readWord(value, 'a file name');
    else throw value.unexpected('F:, E:, S:, R:, H: or L:');
  }
  if (file === undefined) throw new SyntaxFault(at, 'a texture needs "F:" and the name of an image');
  view.textureLines.push({ file, namedAt, spansSurface, stretch });
  view.textures.push({ width: 1, height: 1, pixels: new Uint8Array(4).fill(255), modulates });
}
