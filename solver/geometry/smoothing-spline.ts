/** Cubic splines of one variable that pass within the scatter of their data (Reinsch, 1967). */
import { intervalOf } from './point.ts';
import { bisect } from './search.ts';

/** Natural at both ends. */
export class CubicSpline {
  readonly knots: readonly number[];
  readonly values: Float64Array;
  /** The second derivatives at the knots. */
  readonly #moments: Float64Array;

  /** Minimizes the sum of (misfit / slack)² plus the roughness. With no slack it interpolates. */
  constructor(knots: readonly number[], data: ArrayLike<number>, slack: (knot: number) => number = () => 0) {
    const last = knots.length - 1;
    const steps = Float64Array.from(knots, (knot, i) => (knots[i + 1] ?? Infinity) - knot);
    const variances = Float64Array.from(knots, (_, i) => slack(i) ** 2);
    // The five bands of R + Q^T D^2 Q, factored as L D L^T while the right side is carried forward.
    const [pivots, first, second, moments] = [0, 1, 2, 3].map(() => new Float64Array(last + 2));
    for (let i = 1; i < last; i++) {
      const [a, b, c] = [1 / steps[i - 1], 1 / steps[i], 1 / steps[i + 1]];
      const far = Math.max(0, i - 2);
      pivots[i] =
        (steps[i - 1] + steps[i]) / 3 +
        (a * a * variances[i - 1] + (a + b) ** 2 * variances[i] + b * b * variances[i + 1]) -
        (first[i - 1] ** 2 * pivots[i - 1] + second[far] ** 2 * pivots[far]);
      const beside = steps[i] / 6 - b * ((a + b) * variances[i] + (b + c) * variances[i + 1]);
      first[i] = (beside - first[i - 1] * second[i - 1] * pivots[i - 1]) / pivots[i];
      second[i] = (b * c * variances[i + 1]) / pivots[i];
      const bend = b * (data[i + 1] - data[i]) - a * (data[i] - data[i - 1]);
      moments[i] = bend - first[i - 1] * moments[i - 1] - second[far] * moments[far];
    }
    for (let i = last - 1; i > 0; i--) {
      moments[i] = moments[i] / pivots[i] - first[i] * moments[i + 1] - second[i] * moments[i + 2];
    }
    const third = (i: number): number => (i < 0 ? 0 : (moments[i + 1] - moments[i]) / steps[i]);
    this.knots = knots;
    this.values = variances.map((variance, i) => data[i] - variance * (third(i) - third(i - 1)));
    this.#moments = moments;
  }

  value(t: number): number {
    const { knots, values } = this;
    const i = intervalOf(knots, t);
    const step = knots[i + 1] - knots[i];
    const [a, b] = [(knots[i + 1] - t) / step, (t - knots[i]) / step];
    const sag = (1 + a) * this.#moments[i] + (1 + b) * this.#moments[i + 1];
    return a * values[i] + b * values[i + 1] - (a * b * step * step * sag) / 6;
  }

  slope(t: number): number {
    const { knots, values } = this;
    const i = intervalOf(knots, t);
    const step = knots[i + 1] - knots[i];
    const [a, b] = [(knots[i + 1] - t) / step, (t - knots[i]) / step];
    const bend = (3 * b * b - 1) * this.#moments[i + 1] - (3 * a * a - 1) * this.#moments[i];
    return (values[i + 1] - values[i]) / step + (step * bend) / 6;
  }

  /** The integral of the squared second derivative. */
  roughness(): number {
    let sum = 0;
    for (let i = 1; i < this.knots.length; i++) {
      const [a, b] = [this.#moments[i - 1], this.#moments[i]];
      sum += ((this.knots[i] - this.knots[i - 1]) * (a * a + a * b + b * b)) / 3;
    }
    return sum;
  }
}

/** In standard deviations: the root mean square of the misfits, and the greatest. */
const MEAN_MISFIT = 1.1;
export const GREATEST_MISFIT = 4;

/**
 * The smoothest spline that misses the data by no more than their standard deviations suggest. A sharp bend would
 * take up all the misfit, so in each further round the points missed most are held tighter.
 */
export function smoothingSpline(
  knots: readonly number[],
  data: readonly number[],
  deviations: readonly number[],
  rounds: number,
): CubicSpline {
  const slacks = Float64Array.from(deviations);
  const misfits = ({ values }: CubicSpline): Float64Array =>
    values.map((value, i) => (deviations[i] > 0 ? Math.abs(value - data[i]) / deviations[i] : 0));
  const splineAt = (power: number): CubicSpline => {
    const factor = 10 ** power;
    return new CubicSpline(knots, data, (i) => factor * slacks[i]);
  };
  for (let round = 1; ; round++) {
    const limit = round < rounds ? Infinity : GREATEST_MISFIT;
    const fits = (power: number): boolean => {
      const own = misfits(splineAt(power));
      const squares = own.reduce((sum, misfit) => sum + misfit ** 2, 0);
      return squares <= MEAN_MISFIT ** 2 * own.length && own.every((misfit) => misfit <= limit);
    };
    const spline = splineAt(bisect(-4, 6, fits, 12));
    if (round >= rounds) return spline;
    misfits(spline).forEach((misfit, i) => (slacks[i] /= Math.max(1, misfit / (GREATEST_MISFIT - 1))));
  }
}
