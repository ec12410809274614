/** A bicubic B-spline surface, fitted to points as a height over a plane. */
import { cross, dot, minus, unit, type Triple } from '../geometry/triple.ts';
import { basisAt, knotAt } from './cubic-spline.ts';
import { combine, principalDirection } from './space.ts';

export interface Patch {
  /** The same in both directions, from 0 to 1. */
  breaks: number[];
  net: Triple[][];
  /** The greatest height of a point above it or below. */
  error: number;
}

/** Of the penalty on bending, against the data. It only has to settle the surface where there are none. */
const stiffness = 1e-5;
/** The surface reaches this much beyond its points, so that none of a face's edges runs along its rim. */
const margin = 0.02;

/** The normal equations of a least-squares problem in which no row reaches over more than `width` unknowns. */
class BandedSquares {
  readonly #width: number;
  /** Entry (i, j), j <= i, stands at i * width + j. */
  readonly #matrix: Float64Array;
  readonly #right: Float64Array;

  constructor(count: number, width: number) {
    this.#width = width;
    this.#matrix = new Float64Array(count * (width + 1));
    this.#right = new Float64Array(count);
  }

  /** The `columns` ascend. */
  add(columns: ArrayLike<number>, values: ArrayLike<number>, target: number, weight: number): void {
    for (let i = 0; i < columns.length; i++) {
      this.#right[columns[i]] += weight * values[i] * target;
      for (let j = 0; j <= i; j++)
        this.#matrix[columns[i] * this.#width + columns[j]] += weight * values[i] * values[j];
    }
  }

  /** By Cholesky's method. */
  solve(): Float64Array {
    const [width, factor, x] = [this.#width, this.#matrix, this.#right];
    for (let i = 0; i < x.length; i++) {
      const first = Math.max(0, i - width);
      for (let j = first; j <= i; j++) {
        let rest = factor[i * width + j];
        for (let k = first; k < j; k++) rest -= factor[i * width + k] * factor[j * width + k];
        factor[i * width + j] = j < i ? rest / factor[j * width + j] : Math.sqrt(rest);
        x[i] = j < i ? x[i] - factor[i * width + j] * x[j] : x[i] / factor[i * width + i];
      }
    }
    for (let i = x.length - 1; i >= 0; i--) {
      x[i] /= factor[i * width + i];
      for (let j = Math.max(0, i - width); j < i; j++) x[j] -= factor[i * width + j] * x[i];
    }
    return x;
  }
}

/** Returns the fit with any number of spans each way. Its parameters turn counter-clockwise about `normal`. */
export function heightFitter(
  points: readonly Triple[],
  weights: readonly number[],
  normal: Triple,
): (spans: number) => Patch {
  const [origin] = points;
  const offsets = points.map((point) => minus(point, origin));
  const across = unit(
    cross(normal, principalDirection(offsets.map((offset) => cross(cross(normal, offset), normal)))),
  );
  const axes = [cross(across, normal), across];
  const [u, v] = axes.map((axis) => {
    const values = offsets.map((offset) => dot(offset, axis));
    const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
    const [low, extent] = [least - margin * (most - least), (1 + 2 * margin) * (most - least)];
    return { low, extent, shares: values.map((value) => (value - low) / extent) };
  });
  const heights = offsets.map((offset) => dot(offset, normal));
  const totalWeight = weights.reduce((a, b) => a + b);

  return (spans) => {
    const count = spans + 3;
    const breaks = Array.from({ length: spans + 1 }, (_, i) => i / spans);
    // A straight line has its control points at Greville's abscissae.
    const places = Array.from(
      { length: count },
      (_, i) => (knotAt(breaks, i - 2) + knotAt(breaks, i - 1) + knotAt(breaks, i)) / 3,
    );
    const [columns, values] = [new Int32Array(16), new Float64Array(16)];
    const setRow = (point: number): void => {
      const [first, second] = [basisAt(breaks, u.shares[point]), basisAt(breaks, v.shares[point])];
      for (let k = 0; k < 16; k++) {
        columns[k] = (first.span + (k >> 2)) * count + second.span + (k & 3);
        values[k] = first.values[k >> 2] * second.values[k & 3];
      }
    };
    const squares = new BandedSquares(count * count, 3 * count + 3);
    heights.forEach((height, point) => {
      if (weights[point] === 0) return;
      setRow(point);
      squares.add(columns, values, height, weights[point] / totalWeight);
    });
    for (let i = 1; i < count - 1; i++) {
      const before = (places[i + 1] - places[i]) / (places[i + 1] - places[i - 1]);
      for (let j = 0; j < count; j++) {
        for (const [along, beside] of [
          [1, count],
          [count, 1],
        ]) {
          const three = [i - 1, i, i + 1].map((k) => k * along + j * beside);
          squares.add(three, [before, -1, 1 - before], 0, stiffness / count ** 2);
        }
      }
    }
    const fitted = squares.solve();
    const error = heights.reduce((most, height, point) => {
      setRow(point);
      return Math.max(
        most,
        Math.abs(values.reduce((rest, value, k) => rest - value * fitted[columns[k]], height)),
      );
    }, 0);
    const net = places.map((a, i) =>
      places.map((b, j) =>
        combine(
          [origin, ...axes, normal],
          [1, u.low + a * u.extent, v.low + b * v.extent, fitted[i * count + j]],
        ),
      ),
    );
    return { breaks, net, error };
  };
}
