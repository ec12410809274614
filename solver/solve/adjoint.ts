/** Total derivatives of the objective and constraints, by one adjoint solve for each. */
import { matrix, multiply, rowsOf } from '../linalg/dense.ts';
import { axpy, maxNorm } from '../linalg/vector.ts';
import type { Configuration, GoalValues, Model } from './model.ts';

export interface AdjointSolution {
  readonly gradients: Float64Array[];
  /** J^T lambda = (df/du)^T for each function f; zero for one that does not depend on the state. */
  readonly adjoints: Float64Array[];
}

/** Undefined if the Jacobian is singular. */
export function solveAdjoints(
  model: Model,
  at: Configuration,
  goals: GoalValues,
  nearby: AdjointSolution | undefined,
  tolerance: number | undefined,
): AdjointSolution | undefined {
  const { residualByDesign, sumsByState, sumsByDesign } = model.derivatives(at);
  const gradients = matrix(goals.byVariables.rows, goals.byVariables.columns);
  gradients.values.set(goals.byVariables.values);
  const adjoints = matrix(gradients.rows, model.unknowns);
  if (goals.bySums.columns > 0) {
    axpy(1, multiply(goals.bySums, sumsByDesign).values, gradients.values);
    adjoints.values.set(multiply(goals.bySums, sumsByState).values);
  }
  for (const [goal, adjoint] of rowsOf(adjoints).entries()) {
    if (
      maxNorm(adjoint) > 0 &&
      !model.solveAdjoint(at, adjoint, { guess: nearby?.adjoints[goal], tolerance })
    )
      return undefined;
  }
  axpy(-1, multiply(adjoints, residualByDesign).values, gradients.values);
  return { gradients: rowsOf(gradients), adjoints: rowsOf(adjoints) };
}
