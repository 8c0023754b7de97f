import type { EliminationOrder } from './elimination-order.js';

/**
 * A sparse symmetric system of 6 × 6 blocks, and its right side. For each place in turn, `blocks` has the diagonal
 * block and then those that join it to its later places. Factoring writes the upper factor over them.
 */
export class BlockCholesky {
  readonly blocks: Float64Array;
  /** Six for each place. Solving writes the unknowns over it. */
  readonly right: Float64Array;
  private readonly first: Int32Array;

  constructor(private readonly later: EliminationOrder['later']) {
    this.first = new Int32Array(later.length + 1);
    later.forEach((own, place) => (this.first[place + 1] = this.first[place] + 36 * (1 + own.length)));
    this.blocks = new Float64Array(this.first[later.length]);
    this.right = new Float64Array(6 * later.length);
  }

  /** Where the block of these two places starts. The row's is not the later. */
  at(row: number, column = row): number {
    return this.first[row] + (row === column ? 0 : 36 * (1 + this.later[row].indexOf(column)));
  }

  /** Adds factor × a bᵀ to the block of these two places, and its transpose to the block across the diagonal. */
  addOuter(row: number, column: number, a: ArrayLike<number>, b: ArrayLike<number>, factor: number): void {
    if (row > column) return this.addOuter(column, row, b, a, factor);
    const { blocks } = this;
    const at = this.at(row, column);
    for (let i = 0; i < 6; i++) {
      const value = factor * a[i];
      if (value !== 0) for (let j = 0; j < 6; j++) blocks[at + 6 * i + j] += value * b[j];
    }
  }

  /** Eliminates these places. Gives the one at which the system proves not to be positive definite, or -1. */
  eliminate(from: number, to: number): number {
    for (let place = from; place < to; place++) {
      if (!this.factorRow(place)) return place;
      const own = this.later[place];
      for (let a = 0; a < own.length; a++) {
        const left = this.first[place] + 36 * (1 + a);
        const theirs = this.later[own[a]];
        this.subtractProduct(this.first[own[a]], left, left);
        for (let b = a + 1, k = 0; b < own.length; b++) {
          while (theirs[k] !== own[b]) k++;
          this.subtractProduct(this.first[own[a]] + 36 * (1 + k), left, this.first[place] + 36 * (1 + b));
        }
        for (let i = 0; i < 6; i++)
          for (let j = 0; j < 6; j++)
            this.right[6 * own[a] + j] -= this.blocks[left + 6 * i + j] * this.right[6 * place + i];
      }
    }
    return -1;
  }

  /** Finds the unknowns of these places, from those of the later ones. */
  substitute(from: number, to: number): void {
    const { blocks, right } = this;
    for (let place = to - 1; place >= from; place--) {
      const [at, own] = [this.first[place], this.later[place]];
      for (let i = 5; i >= 0; i--) {
        let sum = right[6 * place + i];
        for (let a = 0; a < own.length; a++)
          for (let j = 0; j < 6; j++) sum -= blocks[at + 36 * (1 + a) + 6 * i + j] * right[6 * own[a] + j];
        for (let j = i + 1; j < 6; j++) sum -= blocks[at + 6 * i + j] * right[6 * place + j];
        right[6 * place + i] = sum / blocks[at + 7 * i];
      }
    }
  }

  private factorRow(place: number): boolean {
    const { blocks, right } = this;
    const [at, end] = [this.first[place], this.first[place + 1]];
    for (let i = 0; i < 6; i++) {
      if (!(blocks[at + 7 * i] > 0)) return false;
      const scale = 1 / Math.sqrt(blocks[at + 7 * i]);
      for (let row = at + 6 * i; row < end; row += 36) for (let j = 0; j < 6; j++) blocks[row + j] *= scale;
      right[6 * place + i] *= scale;
      for (let k = i + 1; k < 6; k++) {
        const factor = blocks[at + 6 * i + k];
        for (let block = at; block < end; block += 36)
          for (let j = 0; j < 6; j++) blocks[block + 6 * k + j] -= factor * blocks[block + 6 * i + j];
        right[6 * place + k] -= factor * right[6 * place + i];
      }
    }
    return true;
  }

  /** Subtracts aᵀ b. */
  private subtractProduct(out: number, a: number, b: number): void {
    const m = this.blocks;
    for (let i = 0; i < 6; i++) {
      const a0 = m[a + i];
      const a1 = m[a + 6 + i];
      const a2 = m[a + 12 + i];
      const a3 = m[a + 18 + i];
      const a4 = m[a + 24 + i];
      const a5 = m[a + 30 + i];
      for (let j = b, at = out + 6 * i; j < b + 6; j++, at++)
        m[at] -=
          a0 * m[j] + a1 * m[j + 6] + a2 * m[j + 12] + a3 * m[j + 18] + a4 * m[j + 24] + a5 * m[j + 30];
    }
  }
}
