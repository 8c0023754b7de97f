import { createHash } from 'node:crypto';

/** Numbers in [0, 1) that are the same for the same seed. */
export function seeded(seed) {
  let [block, bytes, at] = [0, Buffer.alloc(0), 0];
  return () => {
    if (at === bytes.length)
      [bytes, at] = [createHash('shake128', { outputLength: 4096 }).update(`${seed} ${block++}`).digest(), 0];
    return bytes.readUInt32LE((at += 4) - 4) / 2 ** 32;
  };
}

export function randomDirection(random) {
  const [y, angle] = [2 * random() - 1, 2 * Math.PI * random()];
  return [Math.sqrt(1 - y * y) * Math.cos(angle), y, Math.sqrt(1 - y * y) * Math.sin(angle)];
}
