/** A lattice of quadratic B-splines around a surface in space, cut down to a given number of useful functions. */
import { clamp } from '../geometry/point.ts';
import type { Triple } from '../geometry/triple.ts';
import { clampedBasis } from './basis.ts';

/** For each axis, its least and greatest coordinate. */
export type Box = readonly (readonly number[])[];

/** A point of the surface, and the root of its area times how far a unit displacement there changes the shape. */
export interface Sample {
  readonly point: Triple;
  readonly weight: number;
}

/** A control point is of use if it adds this share of the strongest one's mean square to what the others do. */
const LEAST_EFFECT = { chosen: 1e-2, given: 1e-6 };
/** Effects this close count as equal, so that the mesh does not decide between mirror images. */
const NEAR_TIE = 0.8;
const AXES = [0, 1, 2];

type Weights = [index: number, weight: number][];

export class SolidLattice {
  readonly shape: readonly number[];
  /** The control points that are of use, best first. */
  readonly useful: readonly number[];
  readonly #box: Box;
  readonly #splines: ((s: number) => Float64Array)[];

  /** Looks for no more than `most` useful control points. */
  constructor(box: Box, shape: readonly number[], samples: readonly Sample[], most: number, given = false) {
    this.shape = shape;
    this.#box = box;
    this.#splines = shape.map((count) => clampedBasis(count, true, 2));
    this.useful = this.#pivots(samples, most, given ? LEAST_EFFECT.given : LEAST_EFFECT.chosen);
  }

  /**
   * The weights of `count` variables at a point. They are the best control points, along x first, then y, then z.
   * Every other control point moves with the nearest of them, so the weights add up to one.
   */
  variables(count: number): (point: Triple) => Weights {
    const free = this.useful.slice(0, count).sort((a, b) => a - b);
    const [nx, ny] = this.shape;
    const cells = cellSizes(this.#box, this.shape);
    const placeOf = (index: number): number[] =>
      [index % nx, Math.floor(index / nx) % ny, Math.floor(index / (nx * ny))].map(
        (i, k) => i * (cells[k] || 1),
      );
    const leaders = new Map<number, number[]>();
    const leadersOf = (index: number): number[] => {
      const distances = free.map((own) => Math.hypot(...placeOf(own).map((x, k) => x - placeOf(index)[k])));
      const least = Math.min(...distances);
      const nearest = [...free.keys()].filter((variable) => distances[variable] <= 1.05 * least);
      leaders.set(index, nearest);
      return nearest;
    };
    return (point) =>
      this.#weightsAt(point).flatMap(([index, weight]) =>
        (leaders.get(index) ?? leadersOf(index)).map((variable, _, all): Weights[0] => [
          variable,
          weight / all.length,
        ]),
      );
  }

  #weightsAt(point: Triple): Weights {
    let weights: Weights = [[0, 1]];
    for (const k of [2, 1, 0]) {
      const [low, high] = this.#box[k];
      const values = this.#splines[k](high > low ? clamp((point[k] - low) / (high - low), 0, 1) : 0.5);
      const next: Weights = [];
      for (const [index, weight] of weights) {
        for (let i = 0; i < values.length; i++)
          if (values[i] > 0) next.push([index * values.length + i, weight * values[i]]);
      }
      weights = next;
    }
    return weights;
  }

  /** Cholesky's method with pivoting, on the products of the control points' effects over the surface. */
  #pivots(samples: readonly Sample[], most: number, leastEffect: number): number[] {
    const rows = samples.map(({ point }) => this.#weightsAt(point));
    const touched = [...new Set(rows.flatMap((row) => row.map(([index]) => index)))].sort((a, b) => a - b);
    const positions = new Map(touched.map((index, i) => [index, i]));
    const columns = touched.map((): Weights => []);
    const left = new Float64Array(touched.length);
    rows.forEach((row, sample) => {
      for (const entry of row) {
        entry[0] = positions.get(entry[0]) ?? 0;
        entry[1] *= samples[sample].weight;
        columns[entry[0]].push([sample, entry[1]]);
        left[entry[0]] += entry[1] ** 2;
      }
    });
    const greatest = (): number => left.reduce((a, b) => Math.max(a, b), 0);
    const threshold = leastEffect * greatest();
    const [pivots, factors] = [[] as number[], [] as Float64Array[]];
    for (let best = greatest(); best > threshold && pivots.length < most; best = greatest()) {
      const pivot = left.findIndex((value) => value >= NEAR_TIE * best);
      const column = new Float64Array(touched.length);
      for (const [sample, own] of columns[pivot])
        for (const [i, value] of rows[sample]) column[i] += own * value;
      for (const factor of factors)
        for (let i = 0; i < column.length; i++) column[i] -= factor[pivot] * factor[i];
      const root = Math.sqrt(left[pivot]);
      for (let i = 0; i < column.length; i++) left[i] -= (column[i] /= root) ** 2;
      factors.push(column);
      pivots.push(touched[pivot]);
    }
    return pivots;
  }
}

const cellSizes = (box: Box, shape: readonly number[]): number[] =>
  box.map(([low, high], k) => (high - low) / shape[k]);

/**
 * Divides the longest side of the cells until `count` control points are of use. Of that lattice and the ones next to
 * it, takes that with the most even cells and the fewest points to spare. Undefined if the samples are too few.
 */
export function chooseLattice(box: Box, samples: readonly Sample[], count: number): SolidLattice | undefined {
  const attempt = (shape: number[]): SolidLattice | undefined => {
    if (Math.min(...shape) < 1 || shape[0] * shape[1] * shape[2] < count) return undefined;
    const lattice = new SolidLattice(box, shape, samples, 2 * count);
    return lattice.useful.length >= count ? lattice : undefined;
  };
  const unevenness = (shape: readonly number[]): number => {
    const cells = cellSizes(box, shape);
    return Math.log(
      Math.max(...cells) / Math.min(Math.max(...cells), ...cells.filter((_, k) => shape[k] > 1)),
    );
  };
  const cost = ({ shape, useful }: SolidLattice): number =>
    unevenness(shape) + (3 * (useful.length - count)) / count;

  let [shape, best] = [[1, 1, 1], attempt([1, 1, 1])];
  while (!best) {
    if (count > samples.length || Math.max(...shape) > count + 10) return undefined;
    const cells = cellSizes(box, shape);
    const axis = cells.findIndex((size) => size >= 0.99 * Math.max(...cells));
    best = attempt((shape = shape.with(axis, shape[axis] + 1)));
  }
  for (let i = 0; i < 27; i++) {
    const other = AXES.map((k) => shape[k] + (Math.floor(i / 3 ** k) % 3) - 1);
    const lattice: SolidLattice | undefined =
      unevenness(other) < cost(best) - 0.02 ? attempt(other) : undefined;
    if (lattice && cost(lattice) < cost(best) - 0.02) best = lattice;
  }
  return best;
}
