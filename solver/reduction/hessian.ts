/** The Hessian of a Lagrangian by the design, as the state follows it. The data are taken as linear in the design. */
import type { Directions } from '../discretization/assembly.ts';
import { assembleCurvature } from '../discretization/curvature.ts';
import { matrix, type Matrix } from '../linalg/dense.ts';
import { Arena } from '../linalg/heap.ts';
import type { System } from '../solve/system.ts';
import { nearPeak } from './peaks.ts';

const peakCells = 300;

/** At the system's values. `fill` writes the sensitivities of the unknowns, and a weight for each residual. */
export function lagrangianHessian(
  { terms, values }: System,
  data: Directions,
  sumWeights: Float64Array,
  fill: (sensitivities: Matrix, weights: Float64Array) => void,
): Matrix {
  using scratch = new Arena();
  const [{ columns }, rows] = [data.matrix, terms.unknowns];
  const directions = matrix(terms.valueCount, columns, scratch);
  const multipliers = scratch.f64(terms.valueCount);
  fill(
    { rows, columns, values: directions.values.subarray(0, rows * columns) },
    multipliers.subarray(0, rows),
  );
  directions.values.set(data.matrix.values, rows * columns);
  const groups = [
    { terms: terms.equations, multipliers },
    {
      terms: terms.sums.map((term) => nearPeak(scratch, term, values, peakCells)),
      multipliers: scratch.copyF64(sumWeights),
    },
  ];
  return assembleCurvature(groups, values, directions);
}
