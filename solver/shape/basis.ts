/** The functions of the arc-length fraction s that a shape's coefficients multiply. */
import { bernstein } from '../geometry/bernstein.ts';

/** Returns the value of each function at s. The array is reused by the next call. */
type Basis = (s: number) => Float64Array;

/** The same at a place on a chain: the position of a side in it, and the fraction of that side's curve. */
export type ChainBasis = (position: number, s: number) => Float64Array;

/** B(i, count + 1) for i = 1..count. */
export function bezierBasis(count: number): Basis {
  const values = new Float64Array(count + 2);
  const inner = values.subarray(1, -1);
  return (s) => {
    bernstein(s, values);
    return inner;
  };
}

/** The B-splines that are not zero in a span of the knots, by the recurrence of Cox and de Boor. */
function splinesInSpan(t: number, span: number, degree: number, knot: (index: number) => number): number[] {
  const values = [1];
  for (let order = 1; order <= degree; order++) {
    let carried = 0;
    for (let i = 0; i < order; i++) {
      const [low, high] = [knot(span + i + 1 - order), knot(span + i + 1)];
      const rise = (t - low) / (high - low);
      const value = values[i];
      values[i] = carried + (1 - rise) * value;
      carried = rise * value;
    }
    values.push(carried);
  }
  return values;
}

/** Uniform, clamped, and of `mostDegree` if there are enough. Those at the ends are left out unless `freeEnds`. */
export function clampedBasis(count: number, freeEnds: boolean, mostDegree = 3): Basis {
  const values = new Float64Array(freeEnds ? count : count + 2);
  const free = freeEnds ? values : values.subarray(1, -1);
  const degree = Math.min(mostDegree, values.length - 1);
  const spans = values.length - degree;
  const knot = (index: number): number => Math.min(spans, Math.max(0, index));
  return (s) => {
    const span = Math.min(spans - 1, Math.floor(s * spans));
    values.fill(0).set(splinesInSpan(s * spans, span, degree, knot), span);
    return free;
  };
}

/** Uniform and cubic; function i peaks at s = i / count. */
export function periodicBasis(count: number): Basis {
  const values = new Float64Array(count);
  return (s) => {
    const span = Math.floor(s * count);
    values.fill(0);
    splinesInSpan(s * count, span, 3, (index) => index).forEach((value, i) => {
      values[(span + i + count - 1) % count] += value;
    });
    return values;
  };
}
