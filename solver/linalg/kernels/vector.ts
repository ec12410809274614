/** Kernels on vectors, and products of a dense matrix with one. */
import { Reals, addProduct, laneSum } from './arrays';

export function vectorDot(a: Reals, b: Reals, length: i32): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let i = 0;
  for (; i + 8 <= length; i += 8) {
    s0 = addProduct(s0, v128.load(a.at(i)), v128.load(b.at(i)));
    s1 = addProduct(s1, v128.load(a.at(i), 16), v128.load(b.at(i), 16));
    s2 = addProduct(s2, v128.load(a.at(i), 32), v128.load(b.at(i), 32));
    s3 = addProduct(s3, v128.load(a.at(i), 48), v128.load(b.at(i), 48));
  }
  let sum = laneSum(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  for (; i < length; i++) sum += a[i] * b[i];
  return sum;
}

export function vectorAxpy(alpha: f64, x: Reals, y: Reals, length: i32): void {
  const factor = f64x2.splat(alpha);
  let i = 0;
  for (; i + 2 <= length; i += 2)
    v128.store(y.at(i), addProduct(v128.load(y.at(i)), factor, v128.load(x.at(i))));
  if (i < length) y[i] += alpha * x[i];
}

export function vectorScale(alpha: f64, x: Reals, length: i32): void {
  const factor = f64x2.splat(alpha);
  let i = 0;
  for (; i + 2 <= length; i += 2) v128.store(x.at(i), f64x2.mul(factor, v128.load(x.at(i))));
  if (i < length) x[i] *= alpha;
}

/** y[i] = -(row i) . x; the sign is that of the tile kernels. */
export function negatedRowDots(y: Reals, rows: Reals, stride: i32, x: Reals, count: i32, length: i32): void {
  for (let i = 0; i < count; i++) y[i] = -vectorDot(rows.from(i * stride), x, length);
}

/** y = -(sum over p of x[p] times row p) */
export function negatedRowSum(y: Reals, rows: Reals, stride: i32, x: Reals, length: i32, count: i32): void {
  memory.fill(y.at(0), 0, length << 3);
  for (let p = 0; p < count; p++) vectorAxpy(-x[p], rows.from(p * stride), y, length);
}
