/** Points of a plane, sorted by cell, so that those of a run of cells in one row are a range of places. */
export class PlaneGrid {
  private readonly pointAt: Int32Array;
  private readonly firstPlace: Int32Array;
  private readonly columns: Axis;
  private readonly rows: Axis;

  /** `reach` is how far a typical search goes. */
  constructor(u: Float64Array, v: Float64Array, reach: number) {
    this.columns = axisOver(u, reach);
    this.rows = axisOver(v, reach);
    const cells = u.map((_, i) => this.rows.cellOf(v[i]) * this.columns.count + this.columns.cellOf(u[i]));
    const first = (this.firstPlace = new Int32Array(this.columns.count * this.rows.count + 2));
    for (const cell of cells) first[cell + 2]++;
    for (let cell = 2; cell < first.length; cell++) first[cell] += first[cell - 1];
    this.pointAt = new Int32Array(u.length);
    cells.forEach((cell, i) => (this.pointAt[first[cell + 1]++] = i));
  }

  /** Visits every point within `reach` of (u, v) along both axes, and some beyond. */
  around(u: number, v: number, reach: number, visit: (point: number) => void): void {
    const { columns, rows, firstPlace } = this;
    const [from, to] = [columns.cellOf(u - reach), columns.cellOf(u + reach) + 1];
    for (let row = rows.cellOf(v - reach); row <= rows.cellOf(v + reach); row++) {
      const cells = row * columns.count;
      for (let place = firstPlace[cells + from]; place < firstPlace[cells + to]; place++)
        visit(this.pointAt[place]);
    }
  }
}

interface Axis {
  count: number;
  cellOf(value: number): number;
}

function axisOver(values: Float64Array, reach: number): Axis {
  const low = values.reduce((a, b) => Math.min(a, b));
  const extent = values.reduce((a, b) => Math.max(a, b)) - low;
  const size = Math.max(reach, extent / (2 * Math.sqrt(values.length))) || 1;
  const count = Math.floor(extent / size) + 1;
  return { count, cellOf: (value) => Math.max(0, Math.min(count - 1, (value - low) / size)) | 0 };
}
