// The columns that the kernel fills with a walk's organs. kernel/organs.ts gives their order.

import { Column, type NumberArray } from '../../../protocol/common/column.js';
import type { Mesh } from '../../../protocol/geometry/tessellate.js';
import { type Bounds, vectorAt } from '../../../protocol/geometry/vector.js';
import { ORGAN_ROW, type Sketched } from '../../drawing/sketch.js';
import type { Kernel, ViewType } from './kernel.js';
import { KernelTable } from './kernel-table.js';

const BODY_ROW = { orientation: new Float32Array(4), tissue: new Uint32Array(1) };
const COLUMN_COUNT = 19;

export class QuickOrgans {
  private readonly table: KernelTable<typeof ORGAN_ROW>;
  private readonly body: KernelTable<typeof BODY_ROW>;
  private readonly addresses: Record<'list' | 'vertices' | 'triangles' | 'inPixels' | 'bounds', number>;

  constructor(
    private readonly kernel: Kernel,
    organs: number,
    private readonly coordinates: number,
    private readonly corners: number,
    private readonly hasBody: boolean,
  ) {
    this.table = new KernelTable(kernel, ORGAN_ROW, organs);
    this.body = new KernelTable(kernel, BODY_ROW, hasBody ? organs : 0);
    this.addresses = {
      list: kernel.reserve(4 * COLUMN_COUNT),
      vertices: kernel.reserve(4 * coordinates),
      triangles: kernel.reserve(4 * corners),
      inPixels: kernel.reserve(4 * organs),
      bounds: kernel.reserve(32),
    };
  }

  /** Once there is room. */
  prepare(): void {
    const { list, vertices, triangles, inPixels } = this.addresses;
    this.kernel
      .view(Uint32Array, list, COLUMN_COUNT)
      .set([...this.table.addresses, ...this.body.addresses, vertices, triangles, inPixels]);
    this.kernel.calls.setOrgans(list, this.hasBody);
  }

  /** It writes over the `spare` triangles of an earlier drawing. `inPixels` is good until the next walk. */
  sketched(inPixels: number, spare?: Mesh): Sketched {
    const { kernel, addresses } = this;
    return {
      columns: this.table.copy(),
      vertices: this.copy(Float32Array, addresses.vertices, this.coordinates, spare?.vertices),
      triangles: this.copy(Uint32Array, addresses.triangles, this.corners, spare?.triangles),
      inPixels: kernel.view(Int32Array, addresses.inPixels, inPixels),
      bounds: this.bounds(),
    };
  }

  bodyColumns(): typeof BODY_ROW {
    return this.body.copy();
  }

  private bounds(): Bounds {
    this.kernel.calls.measureBounds(this.addresses.bounds);
    const box = this.kernel.view(Float32Array, this.addresses.bounds, 7);
    return { min: vectorAt(box, 0), max: vectorAt(box.subarray(4), 0) };
  }

  private copy<T extends NumberArray>(
    type: ViewType<T> & (new (length: number) => T),
    address: number,
    length: number,
    spare?: T,
  ): T {
    const values = this.kernel.view(type, address, length);
    if (!spare) return values.slice() as T;
    const column = new Column(type);
    column.reuse(spare);
    column.extend(length);
    column.data.set(values);
    return column.view();
  }
}
