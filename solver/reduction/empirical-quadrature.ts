/** Trains the weights of a hyperreduced model at one centre (Wen and Zahr 2023, sections 3.2 and 4.2). */
import { share } from '../discretization/batch.ts';
import type { Matrix } from '../linalg/dense.ts';
import { Arena } from '../linalg/heap.ts';
import { defineTask } from '../linalg/threads.ts';
import type { SystemTerms } from '../solve/system.ts';
import { elementContributions, layOutColumns, type Linearization, type Quantity } from './contributions.ts';
import { sparseWeights } from './nnls.ts';
import { staysWhole, type Sample } from './sample.ts';

/** The paper's kappa. */
const gradientShare = 1e-4;
/** Below this, a constraint would ask for rounding errors to be reproduced. */
const leastTolerance = 1e-10;
/** A larger sample saves too little to pay for its training. */
const largestSample = 0.3;
const largestBytes = 2 ** 30;

/**
 * Each is relative to the sum of the magnitudes of the elements' shares, so that no unit enters. Those that
 * bound the error of the gradient follow the paper's rule (equation 104); the others are its constants.
 */
function tolerances(demand: number): Record<Quantity, number> {
  const bound = Math.max((gradientShare / 3) * demand, leastTolerance);
  return {
    volume: 1e-4,
    output: 1e-6,
    sensitivity: Number(process.env.RS ?? 1e-3),
    primal: bound,
    adjoint: bound,
    gradient: bound,
  };
}

/** Divides each column by its tolerance times the sum of its magnitudes. */
const normalize = defineTask<{ shares: Matrix; tolerance: Float64Array }>(
  'normalize contributions',
  ({ shares: { rows, columns, values }, tolerance }, thread, threads) => {
    const [first, last] = share(columns, thread, threads);
    const totals = new Float64Array(columns);
    for (let row = 0; row < rows * columns; row += columns) {
      for (let j = first; j < last; j++) totals[j] += Math.abs(values[row + j]);
    }
    const factors = totals.map((total, j) => (total > 0 ? 1 / (total * tolerance[j]) : 0));
    for (let row = 0; row < rows * columns; row += columns) {
      for (let j = first; j < last; j++) values[row + j] *= factors[j];
    }
  },
);

export interface TrainingOptions {
  readonly volumes: Float64Array;
  /** min(criticality, trust radius). */
  readonly demand: number;
  readonly previous: Sample | undefined;
}

/** Undefined where hyperreduction would not pay. */
export function trainQuadrature(
  terms: SystemTerms,
  linearization: Linearization,
  { volumes, demand, previous }: TrainingOptions,
): Sample | undefined {
  const { basis, sensitivities, adjoints } = linearization;
  const layout = layOutColumns(basis.columns, sensitivities.columns, adjoints.columns, terms.sumCount);
  const [rows, columns] = [volumes.length, layout.sensitivity.start + layout.sensitivity.count];
  const limit = Math.floor(largestSample * rows);
  if (8 * rows * columns > largestBytes || layout.sensitivity.start > limit) return undefined;

  using scratch = new Arena();
  const shares = { rows, columns, values: scratch.f64(rows * columns, false) };
  const sampledSums = terms.sums.filter((term) => !staysWhole(term, terms));
  elementContributions(terms.equations, sampledSums, linearization, layout, shares);
  volumes.forEach((volume, element) => (shares.values[element * columns + layout.volume.start] = volume));

  const tolerance = new Float64Array(columns);
  for (const [quantity, value] of Object.entries(tolerances(demand))) {
    const { start, count } = layout[quantity as Quantity];
    tolerance.fill(value, start, start + count);
  }
  normalize({ shares, tolerance });
  return sparseWeights(shares, { limit, start: previous?.elements });
}
