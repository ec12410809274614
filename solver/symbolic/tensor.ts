/**
 * Vectors and second-order tensors of symbolic scalars. Physics always sees three components; those that a
 * planar or axisymmetric problem lacks are zero and fold away.
 */
import { add, mul, neg, sqrt, sub, zero, type Operand, type Scalar } from './scalar.ts';

export type Vector = readonly Scalar[];
/** By rows. In a gradient, entry [i][j] is the derivative of component i along axis j. */
export type Tensor = readonly Vector[];

export const axes = [0, 1, 2] as const;

export const padded = (components: Vector): Vector => axes.map((i) => components[i] ?? zero);
export const dot = (a: Vector, b: Vector): Scalar => add(...a.map((entry, i) => mul(entry, b[i])));
export const length = (a: Vector): Scalar => sqrt(dot(a, a));
export const scaled = (factor: Operand, a: Vector): Vector => a.map((entry) => mul(factor, entry));
export const minus = (a: Vector, b: Vector): Vector => a.map((entry, i) => sub(entry, b[i]));
export const plus = (a: Vector, b: Vector): Vector => a.map((entry, i) => add(entry, b[i]));
export const cross = (a: Vector, b: Vector): Vector =>
  axes.map((i) => sub(mul(a[(i + 1) % 3], b[(i + 2) % 3]), mul(a[(i + 2) % 3], b[(i + 1) % 3])));
export const apply = (a: Tensor, b: Vector): Vector => a.map((row) => dot(row, b));
export const inner = (a: Tensor, b: Tensor): Scalar => add(...a.map((row, i) => dot(row, b[i])));
export const trace = (a: Tensor): Scalar => add(...a.map((row, i) => row[i]));
export const transposed = (a: Tensor): Tensor => a[0].map((_, j) => a.map((row) => row[j]));
export const product = (a: Tensor, b: Tensor): Tensor => a.map((row) => apply(transposed(b), row));
export const symmetricPart = (a: Tensor): Tensor =>
  a.map((row, i) => row.map((entry, j) => (i === j ? entry : mul(0.5, add(entry, a[j][i])))));

function cofactor(a: Tensor, i: number, j: number): Scalar {
  const minor = determinant(a.toSpliced(i, 1).map((row) => row.toSpliced(j, 1)));
  return (i + j) % 2 === 0 ? minor : neg(minor);
}

export const determinant = (a: Tensor): Scalar =>
  a.length === 0 ? mul() : add(...a[0].map((entry, j) => mul(entry, cofactor(a, 0, j))));

/** The inverse times the determinant. */
export const adjugate = (a: Tensor): Tensor => a.map((row, i) => row.map((_, j) => cofactor(a, j, i)));
