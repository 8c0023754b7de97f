/** Numbers in [0, 1) that are the same for the same seed. */
export function seeded(seed) {
  const state = BigInt(seed) * 0x9e3779b97f4a7c15n + 1n;
  let [a, b] = [Number(state & 0xffffffffn) | 0, Number((state >> 32n) & 0xffffffffn) | 1];
  return () => {
    a = (a + 0x9e3779b9) | 0;
    b = Math.imul(b ^ (b >>> 15), 0x2c1b3c6d) + a;
    const mixed = Math.imul(b ^ (b >>> 13), 0x297a2d39);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

export function randomDirection(random) {
  const [y, angle] = [2 * random() - 1, 2 * Math.PI * random()];
  return [Math.sqrt(1 - y * y) * Math.cos(angle), y, Math.sqrt(1 - y * y) * Math.sin(angle)];
}
