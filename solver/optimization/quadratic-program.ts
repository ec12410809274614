/**
 * Strictly convex quadratic programs, by the dual active-set method of Goldfarb and Idnani (1983). A bound on
 * a row's multiplier is the same as an exact penalty on its violation, so elastic rows need no slack variables.
 */
import { axpy, dot, norm } from '../linalg/vector.ts';

/** lower <= normal . x <= upper */
export interface Row {
  readonly normal: Float64Array;
  readonly lower: number;
  readonly upper: number;
  /** A violation this small is ignored. */
  readonly slack: number;
  /** The cost of a unit of violation; Infinity if the row must hold. */
  readonly price: number;
}

export interface QuadraticSolution {
  readonly x: Float64Array;
  /** Hessian x + gradient + the sum of multiplier times normal is zero. */
  readonly multipliers: number[];
}

/** A row held at `limit`, with sign * normal pointing to the side that it may not enter. */
interface Held {
  row: number;
  sign: number;
  limit: number;
  multiplier: number;
}

const dependence = 1e-11;

function rotate(first: Float64Array, second: Float64Array, cosine: number, sine: number): void {
  for (let j = 0; j < first.length; j++) {
    const value = first[j];
    first[j] = cosine * value + sine * second[j];
    second[j] = cosine * second[j] - sine * value;
  }
}

/** The held normals N and a basis J with J J^T = the inverse Hessian and J^T N = [R; 0]. */
class ActiveSet {
  readonly held: Held[] = [];
  readonly basis: Float64Array[];
  readonly #triangle: Float64Array[] = [];

  constructor(inverseFactor: readonly Float64Array[]) {
    this.basis = inverseFactor.map((column) => column.slice());
  }

  /** R^-1 times the leading part of `image`: how fast the held multipliers fall as a new one grows. */
  rates(image: Float64Array): Float64Array {
    const rates = image.slice(0, this.held.length);
    for (let k = rates.length - 1; k >= 0; k--) {
      const column = this.#triangle[k];
      rates[k] /= column[k];
      for (let i = 0; i < k; i++) rates[i] -= rates[k] * column[i];
    }
    return rates;
  }

  add(entry: Held, image: Float64Array): void {
    for (let k = image.length - 1; k > this.held.length; k--) {
      if (image[k] === 0) continue;
      const length = Math.hypot(image[k - 1], image[k]);
      rotate(this.basis[k - 1], this.basis[k], image[k - 1] / length, image[k] / length);
      image[k - 1] = length;
      image[k] = 0;
    }
    this.held.push(entry);
    this.#triangle.push(image);
  }

  drop(position: number): void {
    const triangle = this.#triangle;
    this.held.splice(position, 1);
    triangle.splice(position, 1);
    for (let k = position; k < triangle.length; k++) {
      const length = Math.hypot(triangle[k][k], triangle[k][k + 1]);
      const [cosine, sine] = [triangle[k][k] / length, triangle[k][k + 1] / length];
      rotate(this.basis[k], this.basis[k + 1], cosine, sine);
      for (const column of triangle.slice(k)) {
        const value = column[k];
        column[k] = cosine * value + sine * column[k + 1];
        column[k + 1] = cosine * column[k + 1] - sine * value;
      }
    }
  }

  /** Puts `x` back on the held rows: the way from a distant unconstrained minimum costs digits. */
  settle(x: Float64Array, rows: readonly Row[]): void {
    const moves = new Float64Array(this.held.length);
    this.held.forEach(({ row, sign, limit }, k) => {
      const column = this.#triangle[k];
      moves[k] = (sign * (limit - dot(rows[row].normal, x)) - dot(moves, column)) / column[k];
    });
    moves.forEach((move, k) => axpy(move, this.basis[k], x));
  }
}

/**
 * Minimizes gradient . x + x^T H x / 2, where H^-1 is the sum of v v^T over the vectors of `inverseFactor`.
 * Undefined if the rows that must hold are inconsistent.
 */
export function solveQuadratic(
  inverseFactor: readonly Float64Array[],
  gradient: Float64Array,
  rows: readonly Row[],
): QuadraticSolution | undefined {
  const x = new Float64Array(gradient.length);
  for (const column of inverseFactor) axpy(-dot(column, gradient), column, x);
  const active = new ActiveSet(inverseFactor);
  const { held, basis } = active;
  const lengths = rows.map(({ normal }) => norm(normal));
  /** 1 for a row that pays its price above its upper limit, -1 below its lower limit. */
  const zones = rows.map(() => 0);

  const mostViolated = (): Held | undefined => {
    const taken = new Set(held.map(({ row }) => row));
    const rounding = 1e-13 * norm(x);
    let worst: Held | undefined;
    let distance = 0;
    rows.forEach(({ normal, lower, upper, slack }, row) => {
      if (taken.has(row)) return;
      const limits = [-Infinity, lower, upper, Infinity];
      const value = dot(normal, x);
      const sign = value > limits[zones[row] + 2] ? 1 : -1;
      const limit = limits[zones[row] + (sign > 0 ? 2 : 1)];
      const excess = sign * (value - limit);
      if (excess <= slack + rounding * lengths[row] || excess / lengths[row] <= distance) return;
      distance = excess / lengths[row];
      worst = { row, sign, limit, multiplier: 0 };
    });
    return worst;
  };

  /** Raises the row's multiplier until the row holds or pays its price. False if neither can happen. */
  const enforce = (entry: Held): boolean => {
    const { normal, price } = rows[entry.row];
    for (;;) {
      const image = Float64Array.from(basis, (column) => entry.sign * dot(column, normal));
      const free = norm(image.subarray(held.length));
      const independent = free > dependence * norm(image);
      const toHold = independent ? (entry.sign * (dot(normal, x) - entry.limit)) / free ** 2 : Infinity;
      const rates = active.rates(image);
      let step = Math.min(toHold, price - entry.multiplier);
      let blocking = -1;
      held.forEach(({ row, multiplier }, k) => {
        const room = (rates[k] > 0 ? multiplier : rows[row].price - multiplier) / Math.abs(rates[k]);
        const significant = Math.abs(rates[k]) * lengths[row] > dependence * lengths[entry.row];
        if (significant && room < step) [step, blocking] = [Math.max(0, room), k];
      });
      if (!Number.isFinite(step)) return false;

      if (independent) for (let k = held.length; k < x.length; k++) axpy(-step * image[k], basis[k], x);
      held.forEach((other, k) => (other.multiplier -= step * rates[k]));
      entry.multiplier += step;
      if (blocking < 0) {
        if (step === toHold) active.add(entry, image);
        else zones[entry.row] += entry.sign;
        return true;
      }
      if (rates[blocking] < 0) zones[held[blocking].row] += held[blocking].sign;
      active.drop(blocking);
    }
  };

  // The method is finite in exact arithmetic; the count only ends cycling caused by rounding.
  for (let left = 20 * (rows.length + 5); left > 0; left--) {
    const entry = mostViolated();
    if (!entry) {
      const multipliers = zones.map((zone, row) => (zone === 0 ? 0 : zone * rows[row].price));
      for (const { row, sign, multiplier } of held) multipliers[row] += sign * multiplier;
      return Number.isFinite(norm(x)) ? { x, multipliers } : undefined;
    }
    if (!enforce(entry)) return undefined;
    active.settle(x, rows);
  }
  return undefined;
}
