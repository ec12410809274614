import { intervalOf, norm } from './point.ts';
import type { ParametricCurve } from './polynomial.ts';

/** Five-point Gauss-Legendre quadrature on [-1, 1]. */
const ABSCISSAS = [-0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831, 0.906179845938664];
const WEIGHTS = [
  0.23692688505618908,
  0.47862867049936647,
  128 / 225,
  0.47862867049936647,
  0.23692688505618908,
];
const ACCURACY = 1e-14;
const DEEPEST_HALVING = 30;

/** Converts between a curve's own parameter and its arc-length fraction. */
export class ArcLength {
  readonly total: number;
  /** The arc-length fraction at each of the curve's breaks. */
  readonly breaks: readonly number[];
  private readonly curve: ParametricCurve;
  private readonly parameters: number[];
  private readonly lengths = [0];

  constructor(curve: ParametricCurve) {
    this.curve = curve;
    const { breaks } = curve;
    this.parameters = [breaks[0]];
    const estimates = breaks.slice(1).map((end, i) => this.integrate(breaks[i], end));
    const tolerance = ACCURACY * estimates.reduce((sum, length) => sum + length);
    const reached = estimates.map((estimate, i) => {
      this.tabulate(breaks[i], breaks[i + 1], estimate, tolerance, 0);
      return this.lengths[this.lengths.length - 1];
    });
    this.total = reached[reached.length - 1];
    this.breaks = [0, ...reached.map((length) => length / this.total)];
  }

  /** Newton's method, kept inside a bracket because the speed may vanish. */
  parameterAt(fraction: number): number {
    const { parameters, lengths } = this;
    const target = fraction * this.total;
    const row = intervalOf(lengths, target);
    let low = parameters[row];
    let high = parameters[row + 1];
    let t = low + ((high - low) * (target - lengths[row])) / (lengths[row + 1] - lengths[row] || 1);
    for (let iteration = 0; iteration < 60; iteration++) {
      const excess = lengths[row] + this.integrate(parameters[row], t) - target;
      if (Math.abs(excess) <= ACCURACY * this.total) break;
      if (excess > 0) high = t;
      else low = t;
      t -= excess / norm(this.curve.velocity(t));
      if (!(t > low && t < high)) t = (low + high) / 2;
    }
    return t;
  }

  fractionAt(t: number): number {
    const { parameters, lengths } = this;
    if (t >= parameters[parameters.length - 1]) return 1;
    const row = intervalOf(parameters, t);
    return (lengths[row] + this.integrate(parameters[row], t)) / this.total;
  }

  private integrate(from: number, to: number): number {
    const half = (to - from) / 2;
    let sum = 0;
    for (let i = 0; i < WEIGHTS.length; i++) {
      sum += WEIGHTS[i] * norm(this.curve.velocity(from + half * (1 + ABSCISSAS[i])));
    }
    return sum * half;
  }

  private tabulate(from: number, to: number, whole: number, tolerance: number, depth: number): void {
    const middle = (from + to) / 2;
    const first = this.integrate(from, middle);
    const second = this.integrate(middle, to);
    if (Math.abs(first + second - whole) > tolerance && depth < DEEPEST_HALVING) {
      this.tabulate(from, middle, first, tolerance, depth + 1);
      this.tabulate(middle, to, second, tolerance, depth + 1);
      return;
    }
    const before = this.lengths[this.lengths.length - 1];
    this.parameters.push(middle, to);
    this.lengths.push(before + first, before + first + second);
  }
}
