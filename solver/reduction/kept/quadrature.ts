/** Empirical quadrature over a range of inputs (Yano and Patera, 2019): the fewest elements that give all training states' sums. */
import { assembleRows } from '../../discretization/assembly.ts';
import type { Term } from '../../discretization/term.ts';
import { matrix, multiply, pickRows, rowsOf, type Matrix } from '../../linalg/dense.ts';
import { Arena } from '../../linalg/heap.ts';
import { sparseCombination } from '../../linalg/nonnegative.ts';
import type { Configuration } from '../../solve/model.ts';
import { drawSample } from '../calibration.ts';
import type { Sample } from '../sample.ts';
import { expanded, type Ground } from './patch.ts';

/** On a larger mesh, they are drawn by importance. */
const mostCandidates = 8000;
const judgingStates = 6;

/** Gives the rows of every cell apart, term after term. The result holds until the next call. */
export function cellRows(
  arena: Arena,
  ground: Pick<Ground, 'full' | 'trial'>,
  terms: readonly Term[],
): (at: Configuration) => Float64Array {
  const target = arena.f64(terms.reduce((total, { cells }) => total + cells.rows.length, 0));
  let next = 0;
  const apart = terms.map((term) => ({
    ...term,
    cells: { ...term.cells, rows: arena.copyI32(term.cells.rows.map(() => next++)) },
  }));
  return (at) => {
    assembleRows(apart, ground.full.load(expanded(ground, at)), target);
    return target;
  };
}

/** Each element's share of those rows, tested with each column of `tests`. */
export function elementShares(
  terms: readonly Term[],
  local: Float64Array,
  tests: Matrix,
  elements: number,
): Matrix {
  const { columns: width, values } = tests;
  const shares = matrix(elements, width);
  let at = 0;
  for (const { cells } of terms) {
    const { rows, rowCount, owners } = cells;
    for (let i = 0; i < rows.length; i++, at++) {
      if (rows[i] >= tests.rows) continue;
      const to = owners[Math.floor(i / rowCount)] * width;
      for (let k = 0; k < width; k++) shares.values[to + k] += local[at] * values[rows[i] * width + k];
    }
  }
  return shares;
}

/** Each of `states` gives shares with the same shape. `tolerance` is on the root mean square of their totals' errors. */
export function trainWeights(
  states: readonly (() => Matrix)[],
  tolerance: number,
  most: number,
  candidates = mostCandidates,
): Sample {
  using arena = new Arena();
  const first = states.slice(0, judgingStates).map((state) => state());
  const { rows: elements, columns: width } = first[0];
  const importance = new Float64Array(elements).fill(Number.MIN_VALUE);
  for (const { values } of first)
    values.forEach((share, i) => (importance[Math.floor(i / width)] += Math.abs(share) || 0));
  const among =
    elements > candidates
      ? drawSample(importance, candidates).elements
      : new Int32Array(elements).map((_, i) => i);
  const table = matrix(among.length, width * states.length, arena);
  const [rows, totals] = [rowsOf(table), new Float64Array(table.columns)];
  const ones = { rows: 1, columns: elements, values: new Float64Array(elements).fill(1) };
  states.forEach((state, s) => {
    using scratch = new Arena();
    const shares = first.at(s) ?? state();
    const total = multiply(ones, shares).values;
    if (!total.every(Number.isFinite)) return;
    totals.set(total, s * width);
    rowsOf(pickRows(shares, among, scratch)).forEach((row, i) => rows[i].set(row, s * width));
  });
  const found = sparseCombination(table, totals, tolerance * Math.sqrt(totals.length), most);
  const order = [...found.rows.keys()].sort((a, b) => found.rows[a] - found.rows[b]);
  return {
    elements: Int32Array.from(order, (k) => among[found.rows[k]]),
    weights: Float64Array.from(order, (k) => found.weights[k]),
  };
}
