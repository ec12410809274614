/** The measures that iterative refinement stops by, on row-major blocks of `width` columns. */
import { Reals } from './arrays';

/** Raises sizes[j] to the largest magnitude in column j, with row i weighted by weights[i] if those are given. */
export function raiseColumnSizes(
  sizes: Reals,
  block: Reals,
  weights: Reals | null,
  width: i32,
  first: i32,
  last: i32,
): void {
  for (let i = first; i < last; i++) {
    const row = block.from(i * width);
    const weight = weights ? weights[i] : 1.0;
    for (let j = 0; j < width; j++) {
      const size = abs(row[j]) * weight;
      if (!(size <= sizes[j])) sizes[j] = size == size ? size : Infinity;
    }
  }
}

/** envelope[i] = the sum over j of |block[i][j]| weights[j] */
export function rowEnvelope(
  envelope: Reals,
  block: Reals,
  weights: Reals,
  width: i32,
  first: i32,
  last: i32,
): void {
  for (let i = first; i < last; i++) {
    const row = block.from(i * width);
    let sum = 0.0;
    for (let j = 0; j < width; j++) sum += abs(row[j]) * weights[j];
    envelope[i] = sum;
  }
}
