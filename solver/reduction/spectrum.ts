/** Eigenvalues as functions of the design: exactly, or by a small model around one centre. */
import { asColumn, fromColumns, matrix, multiply, rowsOf, transpose, type Matrix } from '../linalg/dense.ts';
import { symmetricEigen } from '../linalg/eigen.ts';
import { Arena } from '../linalg/heap.ts';
import { axpy, dot } from '../linalg/vector.ts';
import type { Vibration } from '../solve/vibration.ts';

export interface Eigenvalues {
  /** Ascending. */
  readonly values: Float64Array;
  /** Of one of them, by the design. */
  gradient(mode: number): Float64Array;
}

/** Undefined where there are none. */
export type Spectrum = (variables: Float64Array) => Eigenvalues | undefined;

export const exactSpectrum =
  (vibration: Vibration): Spectrum =>
  (variables) => {
    const modes = vibration.modes(variables);
    return (
      modes && {
        values: modes.values,
        gradient(mode) {
          using scratch = new Arena();
          const x = modes.vectors[mode];
          const [stiffness, mass] = vibration.changes(scratch, variables, x);
          axpy(-modes.values[mode], mass.values, stiffness.values);
          return multiply(stiffness, asColumn(x), { transposeA: true }).values;
        },
      }
    );
  };

/** A mode whose eigenvalue is within this factor of a wanted one may cross it within a step. */
const neighbourhood = 1.6;

/** Adds a b^T + b a^T, times a factor. */
function addOuter(target: Matrix, factor: number, a: Float64Array, b: Float64Array): void {
  rowsOf(target).forEach((row, j) => {
    axpy(factor * a[j], b, row);
    axpy(factor * b[j], a, row);
  });
}

/**
 * The eigenvalues of a small symmetric matrix over the modes near the wanted ones. Its entries are linear in the step
 * and its diagonal quadratic, such that it follows second-order perturbation theory (Fox and Kapoor 1968; Plaut and
 * Huseyin 1973) and lets modes cross. Modes that were not computed enter by their static response.
 */
export function localSpectrum(
  vibration: Vibration,
  centre: Float64Array,
  wanted: readonly number[],
): Spectrum {
  const modes = vibration.modes(centre);
  if (!modes) return () => undefined;
  const { values, vectors } = modes;
  const near = [...values.keys()].filter((l) =>
    wanted.some((i) => Math.max(values[l] / values[i], values[i] / values[l]) <= neighbourhood),
  );
  const basis = fromColumns(vectors);
  const precondition = vibration.parts.inverse(centre);

  const expansions = near.map((i) => {
    using scratch = new Arena();
    const [force, inertia] = vibration.changes(scratch, centre, vectors[i]);
    axpy(-values[i], inertia.values, force.values);
    const [couplings, masses] = [force, inertia].map((each) =>
      rowsOf(multiply(basis, each, { transposeA: true })),
    );
    const response = { ...force, values: scratch.copyF64(force.values) };
    precondition(response.values, response.columns);
    const hessian = vibration.curvature(centre, vectors[i], values[i]);
    multiply(force, response, { transposeA: true, into: hessian, alpha: -2, beta: 1 });
    addOuter(hessian, -1, couplings[i], masses[i]);
    // The mean of the coupling as this mode and as the other sees it.
    const shared = couplings.map((coupling, l) =>
      coupling.map((g, j) => g + ((values[i] - values[l]) * masses[l][j]) / 2),
    );
    couplings.forEach((coupling, l) => {
      const gap = values[i] - values[l];
      addOuter(hessian, 1 / values[l] + (near.includes(l) ? 0 : 1 / gap), coupling, coupling);
      if (l === i || !near.includes(l)) return;
      addOuter(hessian, -1, shared[l], masses[l]);
      addOuter(hessian, gap / 4, masses[l], masses[l]);
    });
    return { hessian, slopes: near.map((l) => shared[l]) };
  });

  return (variables) => {
    const step = variables.map((value, j) => value - centre[j]);
    const bends = expansions.map(({ hessian }) => multiply(hessian, asColumn(step)).values);
    const negated = matrix(near.length, near.length);
    rowsOf(negated).forEach((row, a) => {
      row.set(expansions[a].slopes.map((slope) => -dot(slope, step)));
      row[a] -= values[near[a]] + dot(bends[a], step) / 2;
    });
    const eigen = symmetricEigen(negated);
    const all = values.slice();
    near.forEach((i, a) => (all[i] = -eigen.values[a]));
    const mixtures = rowsOf(transpose(eigen.vectors));
    return {
      values: all,
      gradient(mode) {
        const gradient = new Float64Array(step.length);
        mixtures[near.indexOf(mode)]?.forEach((share, a, mixture) => {
          axpy(share * share, bends[a], gradient);
          expansions[a].slopes.forEach((slope, b) => axpy(share * mixture[b], slope, gradient));
        });
        return gradient;
      },
    };
  };
}
