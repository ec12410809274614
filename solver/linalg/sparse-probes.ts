/** Cheap measures of a sparse matrix, from its diagonal and its product with one arbitrary vector. */
import { Arena } from './heap.ts';
import { multiplySparse, type SparseMatrix, type SparsePattern } from './sparse.ts';

/** Where an entry that is in the pattern stands among the values. */
export function entryAt(
  { rowStart, columns }: Omit<SparsePattern, 'size'>,
  row: number,
  column: number,
): number {
  let [low, high] = [rowStart[row], rowStart[row + 1] - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function diagonalOf({ pattern, values }: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(pattern.size);
  for (let i = 0; i < diagonal.length; i++) diagonal[i] = values[entryAt(pattern, i, i)];
  return diagonal;
}

/** Numbers between -1 and 1 with no pattern to them, and always the same. */
export function arbitrary(length: number, arena: Arena): Float64Array {
  const vector = arena.f64(length, false);
  for (let i = 0; i < length; i++) {
    const mixed = Math.imul(i + 1, 0x9e3779b1);
    vector[i] = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) / 2 ** 31;
  }
  return vector;
}

/** The product with an arbitrary vector: two matrices that differ anywhere differ in this. */
export function fingerprint(a: SparseMatrix, transposed = false): Float64Array {
  using arena = new Arena();
  const product = arena.f64(a.pattern.size, false);
  multiplySparse(a, arbitrary(a.pattern.size, arena), product, { transposed });
  return product.slice();
}

/** Whether the diagonal is positive and the matrix symmetric but for rounding, as one that is definite must be. */
export function mayBeDefinite(a: SparseMatrix, plain = fingerprint(a)): boolean {
  const [transposed, diagonal] = [fingerprint(a, true), diagonalOf(a)];
  for (let i = 0; i < plain.length; i++) {
    if (!(Math.abs(plain[i] - transposed[i]) < 1e-11 * diagonal[i])) return false;
  }
  return true;
}
