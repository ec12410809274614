/** The symmetric eigenproblem, by Householder reduction and implicit QR (Golub and Van Loan, section 8.3). */
import { ComputationError } from '../errors.ts';
import { type Matrix, matrix } from './dense.ts';
import { axpy, dot, maxNorm, norm } from './vector.ts';

/** The matrix is basis^T T basis, where T has this diagonal and `coupling[i]` between i and i + 1. */
interface Tridiagonal {
  diagonal: Float64Array;
  coupling: Float64Array;
  basis: Float64Array[];
}

/** Overwrites `rows`. */
function tridiagonalize(rows: Float64Array[]): Tridiagonal {
  const size = rows.length;
  const coupling = new Float64Array(size);
  const basis = rows.map((_, i) => new Float64Array(size).fill(1, i, i + 1));
  for (let k = 0; k + 1 < size; k++) {
    // The reflection I - v v^T, with |v|^2 = 2, clears row k beyond its first off-diagonal entry.
    const v = rows[k].subarray(k + 1);
    const length = norm(v);
    if (length < Number.EPSILON ** 2) continue;
    coupling[k] = v[0] > 0 ? -length : length;
    v[0] -= coupling[k];
    const divisor = Math.sqrt(length * Math.abs(v[0]));
    for (let i = 0; i < v.length; i++) v[i] /= divisor;

    const trailing = rows.slice(k + 1).map((row) => row.subarray(k + 1));
    const w = Float64Array.from(trailing, (row) => dot(row, v));
    axpy(-dot(w, v) / 2, v, w);
    trailing.forEach((row, i) => {
      axpy(-v[i], w, row);
      axpy(-w[i], v, row);
    });
    const combined = new Float64Array(size);
    v.forEach((weight, i) => axpy(weight, basis[k + 1 + i], combined));
    v.forEach((weight, i) => axpy(-weight, combined, basis[k + 1 + i]));
  }
  return { diagonal: Float64Array.from(rows, (row, i) => row[i]), coupling, basis };
}

function rotate(upper: Float64Array, lower: Float64Array, cosine: number, sine: number): void {
  for (let j = 0; j < upper.length; j++) {
    const value = upper[j];
    upper[j] = cosine * value + sine * lower[j];
    lower[j] = cosine * lower[j] - sine * value;
  }
}

/** One QR step with Wilkinson's shift on the unreduced block from `first` to `last`. */
function chaseBulge({ diagonal: d, coupling: e, basis }: Tridiagonal, first: number, last: number): void {
  const half = (d[last - 1] - d[last]) / 2;
  const shift = d[last] - e[last - 1] ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, e[last - 1]));
  let lead = d[first] - shift;
  let bulge = e[first];
  for (let k = first; k < last; k++) {
    const length = Math.hypot(lead, bulge);
    const cosine = length === 0 ? 1 : lead / length;
    const sine = length === 0 ? 0 : bulge / length;
    if (k > first) e[k - 1] = length;
    const mixed = sine * (d[k + 1] - d[k]) + 2 * cosine * e[k];
    d[k] += sine * mixed;
    d[k + 1] -= sine * mixed;
    lead = e[k] = cosine * mixed - e[k];
    bulge = sine * e[k + 1];
    e[k + 1] *= cosine;
    rotate(basis[k], basis[k + 1], cosine, sine);
  }
}

function diagonalize(form: Tridiagonal): void {
  const { diagonal: d, coupling: e } = form;
  const negligible = (i: number): boolean =>
    Math.abs(e[i]) <= (Number.EPSILON / 2) * (Math.abs(d[i]) + Math.abs(d[i + 1]) + Number.EPSILON);
  let stepsLeft = 30 * d.length;
  for (let last = d.length - 1; last > 0;) {
    let first = last;
    while (first > 0 && !negligible(first - 1)) first--;
    if (first === last) e[--last] = 0;
    else if (stepsLeft-- > 0) chaseBulge(form, first, last);
    else throw new ComputationError('The eigenvalues of a symmetric matrix did not converge.');
  }
}

/** Eigenvalues of the symmetric part of `a` in descending order, and orthonormal eigenvectors as columns. */
export function symmetricEigen(a: Matrix): { values: Float64Array; vectors: Matrix } {
  const size = a.rows;
  const unit = maxNorm(a.values.subarray(0, size * size)) || 1;
  const rows = Array.from({ length: size }, (_, i) =>
    new Float64Array(size).map((_, j) => (a.values[i * size + j] / unit + a.values[j * size + i] / unit) / 2),
  );
  if (!rows.every((row) => row.every(Number.isFinite))) {
    throw new ComputationError('A matrix whose eigenvalues are needed has entries that are not finite.');
  }
  const form = tridiagonalize(rows);
  diagonalize(form);
  const order = [...rows.keys()].sort((i, j) => form.diagonal[j] - form.diagonal[i]);
  const vectors = matrix(size, size);
  order.forEach((source, column) => {
    for (let i = 0; i < size; i++) vectors.values[i * size + column] = form.basis[source][i];
  });
  return { values: Float64Array.from(order, (i) => unit * form.diagonal[i]), vectors };
}
