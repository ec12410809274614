/** The eigenvalues of greatest modulus of a real operator, by Arnoldi's method (Saad 2011, chapter 6). */
import { ComputationError } from '../errors.ts';
import { orthonormalize } from './gmres.ts';
import { Arena } from './heap.ts';
import { norm } from './vector.ts';

export interface RitzValue {
  real: number;
  imaginary: number;
  /** |A y - value y| for its vector y of unit length. */
  residual: number;
}

type Complex = readonly [real: number, imaginary: number];

const plus = (a: Complex, b: Complex, sign = 1): Complex => [a[0] + sign * b[0], a[1] + sign * b[1]];
const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const over = (a: Complex, divisor: number): Complex => [a[0] / divisor, a[1] / divisor];
const conjugate = (a: Complex): Complex => [a[0], -a[1]];
const modulus = (a: Complex): number => Math.hypot(a[0], a[1]);

/** The eigenvalue of the 2 by 2 block ending at `last` that is nearer to its last entry. */
function wilkinsonShift(h: Complex[][], last: number): Complex {
  const half = over(plus(h[last - 1][last - 1], h[last][last], -1), 2);
  const square = plus(times(half, half), times(h[last - 1][last], h[last][last - 1]));
  const [length, angle] = [Math.sqrt(modulus(square)), Math.atan2(square[1], square[0]) / 2];
  const root: Complex = [length * Math.cos(angle), length * Math.sin(angle)];
  return plus(h[last][last], plus(half, root, times(half, conjugate(root))[0] > 0 ? -1 : 1));
}

/** H - shift = Q R, and then H = R Q + shift, on the block from `first` to `last`. */
function qrStep(h: Complex[][], first: number, last: number, shift: Complex): void {
  const rotated = (c: Complex, s: Complex, a: Complex, b: Complex): Complex[] => [
    plus(times(conjugate(c), a), times(conjugate(s), b)),
    plus(times(c, b), times(s, a), -1),
  ];
  for (let k = first; k <= last; k++) h[k][k] = plus(h[k][k], shift, -1);
  const rotations = Array.from({ length: last - first }, (_, i) => {
    const k = first + i;
    const length = Math.hypot(...h[k][k], ...h[k + 1][k]);
    const [c, s] = [over(h[k][k], length), over(h[k + 1][k], length)];
    for (let j = k; j <= last; j++) [h[k][j], h[k + 1][j]] = rotated(c, s, h[k][j], h[k + 1][j]);
    return { k, c: conjugate(c), s: conjugate(s) };
  });
  for (const { k, c, s } of rotations)
    for (let i = first; i <= k + 1; i++) [h[i][k], h[i][k + 1]] = rotated(c, s, h[i][k], h[i][k + 1]);
  for (let k = first; k <= last; k++) h[k][k] = plus(h[k][k], shift);
}

/** Of the square part of a Hessenberg matrix, by shifted QR (Golub and Van Loan, section 7.5). */
function eigenvaluesOf(columns: readonly number[][]): Complex[] {
  const h = columns.map((_, i) => columns.map((column): Complex => [column[i] ?? 0, 0]));
  const negligible = Number.EPSILON * norm(Float64Array.from(columns.flat()));
  for (let last = h.length - 1, steps = 0; last > 0;) {
    let first = last;
    while (first > 0 && !(modulus(h[first][first - 1]) <= negligible)) first--;
    if (first === last) [last, steps] = [last - 1, 0];
    else if (++steps > 100) throw new ComputationError('The eigenvalues of a matrix did not converge.');
    // An odd shift now and then breaks a cycle.
    else qrStep(h, first, last, plus(wilkinsonShift(h, last), h[last][last - 1], steps % 10 ? 0 : 0.75));
  }
  return h.map((row, i) => row[i]);
}

/** The rows of the Hessenberg matrix give the eigenvector from its last entry upward. */
function residualOf(columns: readonly number[][], value: Complex): number {
  const size = columns.length;
  const vector: Complex[] = [[1, 0]];
  for (let i = size - 1; i > 0; i--) {
    const rest = vector.reduce((sum, own, j) => plus(sum, own, -columns[i + j][i]), times(value, vector[0]));
    vector.unshift(over(rest, columns[i - 1][i]));
  }
  return columns[size - 1][size] / Math.hypot(...vector.flat()) || 0;
}

/**
 * Up to `count` values, the greatest first, and the conjugate of the last too. It stops when their residuals are below
 * `tolerance`. A repeated eigenvalue may appear only once.
 */
export function leadingEigenvalues(
  apply: (x: Float64Array) => Float64Array,
  start: Float64Array,
  { count, tolerance, maxIterations }: { count: number; tolerance: number; maxIterations: number },
): RitzValue[] {
  using arena = new Arena();
  const [basis, columns] = [[arena.copyF64(start)], [] as number[][]];
  if (orthonormalize(basis, 0)[0] === 0) return [];
  for (let size = 1; ; size++) {
    basis.push(arena.copyF64(apply(basis[size - 1])));
    // A second pass keeps the basis orthogonal where the first has cancelled most of the vector.
    const [column, again] = [orthonormalize(basis, size), orthonormalize(basis, size)];
    columns.push(column.map((entry, i) => (i < size ? entry : 0) + column[size] * again[i]));
    const exhausted = size === maxIterations || !(columns[size - 1][size] > 1e-10 * Math.hypot(...column));
    if (!exhausted && (size <= count || size % 4 !== 0)) continue;
    const values = eigenvaluesOf(columns)
      .map((own): Complex => (Math.abs(own[1]) > 1e-8 * modulus(own) ? own : [own[0], 0]))
      .filter(([, imaginary]) => imaginary >= 0)
      .sort((a, b) => modulus(b) - modulus(a));
    const found: RitzValue[] = [];
    for (const value of values) {
      if (found.length >= count) break;
      const [[real, imaginary], residual] = [value, residualOf(columns, value)];
      found.push({ real, imaginary, residual });
      if (imaginary > 0) found.push({ real, imaginary: -imaginary, residual });
    }
    if (exhausted || found.every(({ residual }) => residual <= tolerance)) return found;
  }
}
