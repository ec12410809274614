/** Operations on vectors, with SIMD for those in the heap. */
import { inHeap } from './heap.ts';
import { kernels } from './runtime.ts';

const { vectorDot, vectorAxpy, vectorScale } = kernels as {
  vectorDot: (a: number, b: number, length: number) => number;
  vectorAxpy: (alpha: number, x: number, y: number, length: number) => void;
  vectorScale: (alpha: number, x: number, length: number) => void;
};

/** Below this length, finding out where an array lives costs more than SIMD saves. */
const shortLength = 48;

function suitsKernel(x: Float64Array, y: Float64Array): boolean {
  if (y.length < x.length)
    throw new RangeError(`Vectors of lengths ${x.length} and ${y.length} do not match`);
  return x.length >= shortLength && inHeap(x) && inHeap(y);
}

export function dot(a: Float64Array, b: Float64Array): number {
  if (suitsKernel(a, b)) return vectorDot(a.byteOffset, b.byteOffset, a.length);
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The Euclidean norm, also where the squares would overflow or underflow. */
export function norm(a: Float64Array): number {
  const squares = dot(a, a);
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  const largest = maxNorm(a);
  if (largest === 0 || !Number.isFinite(largest)) return largest;
  const scaled = a.map((value) => value / largest);
  return largest * Math.sqrt(dot(scaled, scaled));
}

/** The largest magnitude; NaN if any entry is. */
export function maxNorm(a: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) {
    const size = Math.abs(a[i]);
    if (size <= largest) continue;
    if (Number.isNaN(size)) return size;
    largest = size;
  }
  return largest;
}

/** y += alpha x */
export function axpy(alpha: number, x: Float64Array, y: Float64Array): void {
  if (suitsKernel(x, y)) vectorAxpy(alpha, x.byteOffset, y.byteOffset, x.length);
  else for (let i = 0; i < x.length; i++) y[i] += alpha * x[i];
}

/** x *= alpha */
export function scale(alpha: number, x: Float64Array): void {
  if (suitsKernel(x, x)) vectorScale(alpha, x.byteOffset, x.length);
  else for (let i = 0; i < x.length; i++) x[i] *= alpha;
}
