const HALF = 2 ** 24;
const MASK = HALF - 1;
// POSIX's multiplier 0x5DEECE66D, in two halves of 24 bits.
const MULTIPLIER_HIGH = 0x5de;
const MULTIPLIER_LOW = 0xece66d;
const INCREMENT = 0xb;

/** POSIX rand48, with the distributions that cpfg draws from it. */
export class Random {
  private high = 0;
  private low = 0;
  private spareNormal = NaN;

  /** As srand48 starts it. */
  static seeded(seed: number): Random {
    const random = new Random();
    random.seed(seed);
    return random;
  }

  seed(seed: number): void {
    this.setWords(0x330e, seed & 0xffff, seed >>> 16);
  }

  /** The state as three 16-bit words, the lowest first. */
  setWords(low: number, middle: number, high: number): void {
    this.low = (low & 0xffff) | ((middle & 0xff) << 16);
    this.high = ((middle & 0xffff) >>> 8) | ((high & 0xffff) << 8);
    this.spareNormal = NaN;
  }

  /** Until srand is called, cpfg's first normal deviate is 0. */
  startAsCpfg(): void {
    this.spareNormal = 0;
  }

  copy(): Random {
    return Object.assign(new Random(), this);
  }

  save(): Float64Array {
    return Float64Array.of(this.high, this.low, this.spareNormal);
  }

  restore([high, low, spareNormal]: Float64Array): void {
    Object.assign(this, { high: high | 0, low: low | 0, spareNormal });
  }

  /** In [0, 1). */
  uniform(): number {
    const product = this.low * MULTIPLIER_LOW + INCREMENT;
    const carry = Math.floor(product / HALF);
    this.high = (Math.imul(this.high, MULTIPLIER_LOW) + Math.imul(this.low, MULTIPLIER_HIGH) + carry) & MASK;
    this.low = (product - carry * HALF) | 0;
    return (this.high * HALF + this.low) / (HALF * HALF);
  }

  /** Marsaglia's polar method, which makes two deviates at a time. cpfg gives the second first. */
  normal(): number {
    const spare = this.spareNormal;
    this.spareNormal = NaN;
    if (!Number.isNaN(spare)) return spare;
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareNormal = x * factor;
      return y * factor;
    }
  }

  /** One attempt of algorithm BA in Cheng (1978), Communications of the ACM 21(4). Undefined if it is rejected. */
  tryBeta(a: number, b: number): number | undefined {
    const sum = a + b;
    const spread = Math.min(a, b) <= 1 ? 1 / Math.min(a, b) : Math.sqrt((sum - 2) / (2 * a * b - sum));
    const [first, second] = [this.uniform(), this.uniform()];
    const logit = spread * Math.log(first / (1 - first));
    const odds = a * Math.exp(logit);
    const bound = sum * Math.log(sum / (b + odds)) + (a + 1 / spread) * logit - Math.log(4);
    return bound < Math.log(first * first * second) ? undefined : odds / (b + odds);
  }
}

/** What sets one plant's streams apart from another's. It is 0 for the first plant at seed 0, which so runs as in cpfg. */
export function streamSalt(seed: number, plant: number): number {
  const scramble = (value: number): number => {
    const mixed = Math.imul(value ^ (value >>> 16), 0x7feb352d);
    const again = Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b);
    return again ^ (again >>> 16);
  };
  return scramble(scramble(seed) + plant);
}
