/** Recovers a vector from a few of its entries: DEIM (Chaturantabut and Sorensen, 2009), and gappy POD with more entries. */
import { ComputationError } from '../../errors.ts';
import { factorDense } from '../../linalg/dense-lu.ts';
import { fromColumns, multiply, transpose, type Matrix } from '../../linalg/dense.ts';
import { axpy } from '../../linalg/vector.ts';

export interface Interpolation {
  readonly entries: number[];
  /** From the vector at those entries to its coefficients, with one row for each mode. */
  readonly recovery: Matrix;
}

/** Each mode in turn, less its interpolant by those before, takes `each` entries where it is largest. The first wins a tie. */
function chooseEntries(modes: readonly Float64Array[], each: number): number[] {
  const rests = modes.map((mode) => mode.slice());
  const taken = new Set<number>();
  const largest = (rest: Float64Array): number => {
    let [best, most] = [-1, -1];
    for (let i = 0; i < rest.length; i++)
      if (Math.abs(rest[i]) > most && !taken.has(i)) [best, most] = [i, Math.abs(rest[i])];
    return best;
  };
  rests.forEach((rest, k) => {
    const pivot = largest(rest);
    taken.add(pivot);
    for (const later of rests.slice(k + 1)) axpy(-later[pivot] / rest[pivot], rest, later);
  });
  for (let round = 1; round < each; round++) for (const mode of modes) taken.add(largest(mode));
  taken.delete(-1);
  return [...taken];
}

/** Of at least one mode, with so many entries for each. */
export function interpolationOf(modes: readonly Float64Array[], each = 1): Interpolation {
  const entries = chooseEntries(modes, each);
  const seen = fromColumns(modes.map((mode) => Float64Array.from(entries, (entry) => mode[entry])));
  const recovery = transpose(seen);
  const square = entries.length === modes.length;
  if (square) recovery.values.forEach((_, i) => (recovery.values[i] = i % (modes.length + 1) === 0 ? 1 : 0));
  const factors = factorDense(square ? seen : multiply(seen, seen, { transposeA: true }));
  if (!factors)
    throw new ComputationError('The modes of the residual cannot be told apart. Raise the "tolerance".');
  factors.solve(recovery.values, recovery.columns);
  return { entries, recovery };
}
