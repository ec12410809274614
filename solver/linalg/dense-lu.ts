/** LU with partial pivoting of a dense matrix, by the kernels that factor the fronts of sparse ones. */
import type { Matrix } from './dense.ts';
import { Arena } from './heap.ts';
import type { Factorization } from './operator.ts';
import { factorLength, padded, pivotBlock, workWidth } from './panels.ts';
import { kernels } from './runtime.ts';
import { requireShape, staged } from './staging.ts';
import { maxNorm } from './vector.ts';

const { factorDenseBlock, solveDenseBlock } = kernels as Record<
  'factorDenseBlock' | 'solveDenseBlock',
  (...addressesAndSizes: number[]) => number
>;

/** Undefined if `a` is singular to working precision, or not finite. The factors live outside the heap. */
export function factorDense(a: Matrix): Factorization | undefined {
  const size = a.rows;
  if (a.columns !== size) throw new RangeError(`A ${size} x ${a.columns} matrix is not square`);
  requireShape(a.values, size, size);
  if (!Number.isFinite(maxNorm(a.values.subarray(0, size * size)))) return undefined;

  using arena = new Arena();
  const length = factorLength(size, 0);
  const [factors, swaps] = [arena.f64(2 * length), arena.i32(size)];
  const lostBits = 52 - Math.ceil(Math.log2(size + 1));
  const block = pivotBlock(arena, size, lostBits, [factors, factors.subarray(length), swaps]);
  if (!factorDenseBlock(block.byteOffset, staged(a.values, arena).byteOffset)) return undefined;
  const stored = { factors: factors.slice(), swaps: swaps.slice() };
  return {
    solve: (b, columns = 1) => solveStored(stored, b, columns, false),
    solveTransposed: (b, columns = 1) => solveStored(stored, b, columns, true),
  };
}

function solveStored(
  { factors, swaps }: { factors: Float64Array; swaps: Int32Array },
  b: Float64Array,
  columns: number,
  transposed: boolean,
): void {
  const size = swaps.length;
  requireShape(b, size, columns);
  using arena = new Arena();
  const width = workWidth(columns);
  const work = arena.f64(padded(size) * width);
  for (let i = 0; i < size; i++) for (let j = 0; j < columns; j++) work[i * width + j] = b[i * columns + j];
  const lower = arena.copyF64(factors).byteOffset;
  const upper = lower + factors.byteLength / 2;
  const order = arena.copyI32(swaps);
  solveDenseBlock(work.byteOffset, width, size, lower, upper, order.byteOffset, +transposed);
  for (let i = 0; i < size; i++) for (let j = 0; j < columns; j++) b[i * columns + j] = work[i * width + j];
}
