/** Iterative refinement, stopped by the backward error of each row (Arioli, Demmel and Duff, 1989). */
import { Arena } from './heap.ts';
import type { Factorization } from './operator.ts';
import { kernels } from './runtime.ts';
import { type SparseMatrix, multiplySparse, sparseAddresses } from './sparse.ts';
import { requireShape, stagedResult } from './staging.ts';
import { axpy, maxNorm } from './vector.ts';

const { addMagnitudeProduct, raiseColumnSizes, rowEnvelope } = kernels as Record<
  'addMagnitudeProduct' | 'raiseColumnSizes' | 'rowEnvelope',
  (...addressesAndSizes: number[]) => void
>;

/** A sound factorization usually gets below this at the first solve. */
const wantedError = 1e-13;
/** What still counts as a solution when the steps have stopped gaining. */
const acceptedError = 1e-9;
const maxSteps = 60;

/** The largest magnitude in each column, with the rows weighted if weights are given. */
function columnSizes(block: Float64Array, columns: number, weights?: Float64Array): Float64Array {
  using arena = new Arena();
  const sizes = arena.f64(columns);
  raiseColumnSizes(
    sizes.byteOffset,
    block.byteOffset,
    weights?.byteOffset ?? 0,
    columns,
    0,
    block.length / columns,
  );
  return sizes.slice();
}

const reciprocal = (size: number): number => Math.min(1 / size, 1e300);

/** One over |A| |x| for each row, where x is the sum of the solutions, each scaled to a largest entry of one. */
function rowWeights(
  a: SparseMatrix,
  x: Float64Array,
  units: Float64Array,
  transposed: boolean,
  arena: Arena,
): Float64Array {
  const { size } = a.pattern;
  const [envelope, weights] = [arena.f64(size, false), arena.f64(size)];
  rowEnvelope(envelope.byteOffset, x.byteOffset, arena.copyF64(units).byteOffset, units.length, 0, size);
  addMagnitudeProduct(
    ...sparseAddresses(a, arena),
    envelope.byteOffset,
    weights.byteOffset,
    +transposed,
    0,
    size,
  );
  for (let i = 0; i < size; i++) weights[i] = reciprocal(weights[i]);
  return weights;
}

/**
 * Solves A x = b, or A^T x = b, in place and to nearly full precision. `lu` may be of a matrix near A, at the
 * price of more steps. False if the steps do not converge; `b` then holds the last of them.
 */
export function refine(
  a: SparseMatrix,
  lu: Factorization,
  b: Float64Array,
  columns = 1,
  transposed = false,
): boolean {
  const length = a.pattern.size * columns;
  requireShape(b, a.pattern.size, columns);
  if (length === 0) return true;
  using arena = new Arena();
  const solve = (block: Float64Array): void => lu[transposed ? 'solveTransposed' : 'solve'](block, columns);
  const x = stagedResult(b.subarray(0, length), arena);
  const [right, excess] = [arena.copyF64(x), arena.f64(length, false)];
  solve(x);
  const units = columnSizes(x, columns).map(reciprocal);
  if (units.includes(0)) return false;
  const weights = rowWeights(a, x, units, transposed, arena);
  const relative = (sizes: Float64Array): number => maxNorm(sizes.map((size, j) => size * units[j]));

  const changes = [1];
  for (let step = 1; step <= maxSteps; step++) {
    multiplySparse(a, x, excess, { transposed, columns });
    axpy(-1, right, excess);
    const backwardError = relative(columnSizes(excess, columns, weights));
    if (backwardError <= wantedError) return true;
    solve(excess);
    const change = relative(columnSizes(excess, columns));
    if (!(change < (changes.at(-2) ?? Infinity) / 2)) return Math.min(backwardError, change) <= acceptedError;
    axpy(-1, excess, x);
    // The error that is left is about the next change, which the last two foretell.
    if (change * (change / changes[step - 1]) <= wantedError / 100) return true;
    changes.push(change);
  }
  return changes[maxSteps] <= acceptedError;
}
