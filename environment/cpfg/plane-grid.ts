/** Points of a plane, sorted by cell, so that those of a run of cells in one row are a range of places. */
export class PlaneGrid {
  /** For each place: the point's number, and its coordinates. */
  readonly point: Int32Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
  private firstPlace = new Int32Array(0);
  private readonly cell: Int32Array;
  private lowU = 0;
  private lowV = 0;
  private columnsPerUnit = 1;
  private rowsPerUnit = 1;
  private columns = 1;
  private rows = 1;

  constructor(count: number) {
    this.point = new Int32Array(count);
    this.cell = new Int32Array(count);
    this.u = new Float64Array(count);
    this.v = new Float64Array(count);
  }

  /** `reach` is how far a typical search goes. */
  sort(u: Float64Array, v: Float64Array, reach: number): void {
    const count = u.length;
    let [lowU, lowV, highU, highV] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let i = 0; i < count; i++) {
      if (u[i] < lowU) lowU = u[i];
      if (u[i] > highU) highU = u[i];
      if (v[i] < lowV) lowV = v[i];
      if (v[i] > highV) highV = v[i];
    }
    const most = 2 * Math.sqrt(count);
    this.lowU = lowU;
    this.lowV = lowV;
    // Narrow columns cost nothing, since a search reads a row in one go.
    this.columnsPerUnit = 1 / (Math.max(reach / 6, (highU - lowU) / most) || 1);
    this.rowsPerUnit = 1 / (Math.max(reach, (highV - lowV) / most) || 1);
    this.columns = (((highU - lowU) * this.columnsPerUnit) | 0) + 1;
    this.rows = (((highV - lowV) * this.rowsPerUnit) | 0) + 1;
    const first = (this.firstPlace = new Int32Array(this.columns * this.rows + 2));
    for (let i = 0; i < count; i++)
      first[(this.cell[i] = this.row(v[i]) * this.columns + this.column(u[i])) + 2]++;
    for (let cell = 2; cell < first.length; cell++) first[cell] += first[cell - 1];
    for (let i = 0; i < count; i++) {
      const place = first[this.cell[i] + 1]++;
      this.point[place] = i;
      this.u[place] = u[i];
      this.v[place] = v[i];
    }
  }

  row(v: number): number {
    return Math.max(0, Math.min(this.rows - 1, (v - this.lowV) * this.rowsPerUnit)) | 0;
  }

  column(u: number): number {
    return Math.max(0, Math.min(this.columns - 1, (u - this.lowU) * this.columnsPerUnit)) | 0;
  }

  /** The first place of a cell. One column past the last gives the end of the row. */
  start(row: number, column: number): number {
    return this.firstPlace[row * this.columns + column];
  }

  /** Visits every point within `reach` of (u, v) along both axes, and some beyond. */
  around(u: number, v: number, reach: number, visit: (point: number) => void): void {
    const [from, to] = [this.column(u - reach), this.column(u + reach) + 1];
    for (let row = this.row(v - reach); row <= this.row(v + reach); row++)
      for (let place = this.start(row, from); place < this.start(row, to); place++) visit(this.point[place]);
  }
}
