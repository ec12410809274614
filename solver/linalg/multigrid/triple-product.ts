/** A product of three sparse matrices, whose pattern is found once. */
import { Arena } from '../heap.ts';
import { record } from '../panels.ts';
import { kernels } from '../runtime.ts';
import { parallelEntries } from '../sparse.ts';
import { claim, defineTask, threadCount } from '../threads.ts';
import type { Rows } from './level.ts';

type Kernel = 'tripleProductPattern' | 'tripleProductValues';

const shareGroups = 32;

const run = defineTask<{ kernel: Kernel; records: number[]; count: number }>(
  'multigrid.product',
  ({ kernel, records, count }, thread) => {
    const body = (kernels as Record<Kernel, (work: number, first: number, last: number) => void>)[kernel];
    for (let first = shareGroups * claim(); first < count; first = shareGroups * claim()) {
      body(records[thread], first, Math.min(count, first + shareGroups));
    }
  },
);

export class TripleProduct implements Rows {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly #factors: readonly [Rows, Rows, Rows];
  readonly #groups: Int32Array;
  readonly #width: number;

  /** The result has `width` columns. Its rows have the same ones within each of the `groups` that start at these. */
  constructor(arena: Arena, factors: readonly [Rows, Rows, Rows], groups: Int32Array, width: number) {
    const rows = groups[groups.length - 1];
    this.#factors = factors;
    this.#groups = groups;
    this.#width = width;
    const rowStart = (this.rowStart = arena.i32(rows + 1));
    this.#run('tripleProductPattern', 0, 0);
    for (let row = 0; row < rows; row++) rowStart[row + 1] += rowStart[row];
    this.columns = arena.i32(rowStart[rows], false);
    this.values = arena.f64(rowStart[rows], false);
    this.#run('tripleProductPattern', this.columns.byteOffset, 0);
  }

  /** From the factors as they are now. */
  compute(): void {
    this.#run('tripleProductValues', this.columns.byteOffset, this.values.byteOffset);
  }

  #run(kernel: Kernel, columns: number, values: number): void {
    using arena = new Arena();
    const [left, middle, right] = this.#factors.map(({ rowStart, columns, values }) =>
      record(arena, { rowStart, columns, values }),
    );
    const result = record(arena, { rowStart: this.rowStart, columns, values });
    const groups = arena.copyI32(this.#groups);
    const accumulator = (size: number): Int32Array =>
      record(arena, {
        marks: arena.i32(size, false).fill(-1),
        list: arena.i32(size + 1, false),
        sums: values ? arena.f64(size) : 0,
      });
    const parallel = this.#factors[1].columns.length > parallelEntries / 4;
    const records = Array.from({ length: parallel ? threadCount() : 1 }, () => {
      const [inner, outer] = [this.#factors[2].rowStart.length, this.#width].map(accumulator);
      return record(arena, { left, middle, right, result, groups, inner, outer }).byteOffset;
    });
    run({ kernel, records, count: groups.length - 1 }, parallel);
  }
}
