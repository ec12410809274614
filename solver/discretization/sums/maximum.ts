/** The greatest value of a quantity: exactly for reports, and smoothly for optimizers. */
import { Arena } from '../../linalg/heap.ts';
import { add, call, div, mul, sub, type Scalar } from '../../symbolic/scalar.ts';
import { assembleRows } from '../assembly.ts';
import type { Cells } from '../cells.ts';
import { pointRule, type Rule } from '../quadrature.ts';
import { latticePoints, range } from '../simplex.ts';
import { makeTerm } from '../term.ts';
import type { Density, Sum, SumTarget } from './sum.ts';

export interface Maximum extends Sum {
  /** A smooth stand-in, in terms of the sum's value (Kreisselmeier and Steinhauser 1979). */
  smooth(sum: Scalar): Scalar;
  /** The true maximum. */
  find(values: Float64Array): number;
  /** Sets the stand-in's parameters to equal the true maximum here; `sharpness` is relative to the range. */
  calibrate(values: Float64Array, sharpness: number): void;
  readonly parameters: readonly { value: number }[];
}

/** Every cell is searched on a coarse lattice, and the highest few again on a fine one. */
const ordersIn = (dimension: number): number[] => (dimension < 3 ? [3, 24] : [2, 12]);
const finalists = 16;

export function maximum({ discretization, row }: SumTarget, density: Density, cells: Cells): Maximum {
  const { frame, mesh } = discretization;
  const [coarseOrder, fineOrder] = ordersIn(mesh.dimension);
  const rule = (order: number): Rule =>
    pointRule(
      cells.vertexOrders
        ? latticePoints(mesh.dimension - 1, order).map((point) => [...point, 0])
        : latticePoints(mesh.dimension, order),
    );
  const quantities = mesh.regions.map((region) => density(frame.place, region));

  /** Gives the quantity at each point of each of `count` cells, named by their position in `cells`. */
  const sampler = (
    order: number,
    count: number,
  ): ((values: Float64Array, chosen: number[]) => Float64Array) => {
    const own = rule(order);
    const points = own.points.length;
    const subset = (chosen: number[]): Cells => ({
      elements: chosen.map((cell) => cells.elements[cell]),
      vertexOrders: cells.vertexOrders && chosen.map((cell) => cells.vertexOrders?.[cell] ?? []),
    });
    const test = frame.value({
      role: 'test',
      order: 'pointwise',
      position: (_, point, cell) => cell * points + point,
    });
    const terms = [...new Set(quantities)].map((quantity) => ({
      quantity,
      term: makeTerm(discretization.arena, frame, mul(test, quantity), subset(range(count)), own),
    }));
    let placed: number[] | undefined;
    return (values, chosen) => {
      using scratch = new Arena();
      for (const { quantity, term } of placed === chosen ? [] : terms) {
        const target = subset(chosen);
        term.moveTo(target);
        target.elements.forEach((element, cell) => {
          term.cells.weights[cell] = quantities[mesh.elementRegion[element]] === quantity ? 1 : 0;
        });
      }
      placed = chosen;
      const samples = scratch.f64(count * points);
      assembleRows(
        terms.map(({ term }) => term),
        values,
        samples,
      );
      return samples.slice();
    };
  };
  const all = range(cells.elements.length);
  const [coarse, fine] = [
    sampler(coarseOrder, all.length),
    sampler(fineOrder, Math.min(finalists, all.length)),
  ];
  const greatest = (samples: Float64Array): number => samples.reduce((a, b) => Math.max(a, b), -Infinity);

  const find = (values: Float64Array): number => {
    const samples = coarse(values, all);
    const points = samples.length / all.length;
    const peaks = all.map((cell) => greatest(samples.subarray(cell * points, (cell + 1) * points)));
    return greatest(fine(values, all.toSorted((a, b) => peaks[b] - peaks[a]).slice(0, finalists)));
  };

  const [level, steepness, total] = [0, 0, 1].map((value) => frame.addParameter(value).parameter);
  const excess = (region: string): Scalar =>
    mul(row, call('exp', mul(steepness.symbol, sub(density(frame.place, region), level.symbol))));
  return {
    local: true,
    terms: discretization
      .onElements(excess, cells, rule(coarseOrder))
      .map((term) => ({ ...term, peaked: true })),
    find,
    parameters: [level, steepness, total],
    smooth: (sum) => add(level.symbol, div(call('log', div(sum, total.symbol)), steepness.symbol)),
    calibrate: (values, sharpness) => {
      const samples = coarse(values, all);
      level.value = find(values);
      const spread = level.value - samples.reduce((a, b) => Math.min(a, b), Infinity);
      // A design that evens the quantity out leaves no range to go by.
      steepness.value = sharpness / (Math.max(spread, 0.1 * Math.abs(level.value)) || 1);
      total.value = samples.reduce(
        (sum, sample) => sum + Math.exp(steepness.value * (sample - level.value)),
        0,
      );
    },
  };
}
