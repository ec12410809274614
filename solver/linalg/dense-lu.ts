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

interface Factors {
  readonly factors: Float64Array;
  readonly swaps: Int32Array;
}

function factorIn(arena: Arena, a: Matrix): Factors | undefined {
  const size = a.rows;
  if (a.columns !== size) throw new RangeError(`A ${size} x ${a.columns} matrix is not square`);
  requireShape(a.values, size, size);
  if (!Number.isFinite(maxNorm(a.values.subarray(0, size * size)))) return undefined;

  const length = factorLength(size, 0);
  const [factors, swaps] = [arena.f64(2 * length), arena.i32(size)];
  const lostBits = 52 - Math.ceil(Math.log2(size + 1));
  const block = pivotBlock(arena, size, lostBits, [factors, factors.subarray(length), swaps]);
  return factorDenseBlock(block.byteOffset, staged(a.values, arena).byteOffset)
    ? { factors, swaps }
    : undefined;
}

/** Undefined if `a` is singular to working precision, or not finite. The factors live outside the heap. */
export function factorDense(a: Matrix): Factorization | undefined {
  using arena = new Arena();
  const own = factorIn(arena, a);
  if (!own) return undefined;
  const stored = { factors: own.factors.slice(), swaps: own.swaps.slice() };
  return {
    solve: (b, columns = 1) => solveWith(stored, b, columns, false),
    solveTransposed: (b, columns = 1) => solveWith(stored, b, columns, true),
  };
}

/** One solve in place, for which the factors need not be kept. False if `a` is singular. */
export function solveDense(a: Matrix, b: Float64Array): boolean {
  using arena = new Arena();
  const own = factorIn(arena, a);
  if (own) solveWith(own, b, 1, false);
  return own !== undefined;
}

function solveWith({ factors, swaps }: Factors, b: Float64Array, columns: number, transposed: boolean): void {
  const size = swaps.length;
  requireShape(b, size, columns);
  using arena = new Arena();
  const width = workWidth(columns);
  const work = arena.f64(padded(size) * width);
  for (let i = 0; i < size; i++) for (let j = 0; j < columns; j++) work[i * width + j] = b[i * columns + j];
  const lower = staged(factors, arena).byteOffset;
  const upper = lower + factors.byteLength / 2;
  const order = arena.copyI32(swaps);
  solveDenseBlock(work.byteOffset, width, size, lower, upper, order.byteOffset, +transposed);
  for (let i = 0; i < size; i++) for (let j = 0; j < columns; j++) b[i * columns + j] = work[i * width + j];
}
