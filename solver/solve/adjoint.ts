/** Total derivatives of the objective and constraints, by one adjoint solve for each. */
import { matrix, multiply, rowsOf } from '../linalg/dense.ts';
import { axpy, maxNorm } from '../linalg/vector.ts';
import type { Configuration, GoalValues, Model, Reversible } from './model.ts';

export interface AdjointSolution {
  readonly gradients: Float64Array[];
  /** J^T lambda = (df/du)^T for each function f; zero for one that does not depend on the state. */
  readonly adjoints: Float64Array[];
}

type Differentiable = Pick<Model, 'unknowns' | 'derivatives' | 'solveAdjoint'>;

/** Beyond so many variables, no matrix has a column for each. */
const mostColumns = 700;

function byPullingBack(
  model: Reversible,
  at: Configuration,
  goals: GoalValues,
  nearby: AdjointSolution | undefined,
  tolerance: number | undefined,
): AdjointSolution | undefined {
  const solution: AdjointSolution = { gradients: [], adjoints: [] };
  for (const [goal, sums] of rowsOf(goals.bySums).entries()) {
    const adjoint = model.pullBack(at, { sums }).byState;
    const options = { guess: nearby?.adjoints[goal], tolerance };
    if (maxNorm(adjoint) > 0 && !model.solveAdjoint(at, adjoint, options)) return undefined;
    const { byVariables } = model.pullBack(at, { sums, rows: adjoint.map((value) => -value) });
    axpy(1, rowsOf(goals.byVariables)[goal], byVariables);
    solution.gradients.push(byVariables);
    solution.adjoints.push(adjoint);
  }
  return solution;
}

/** Undefined if the Jacobian is singular. */
export function solveAdjoints(
  model: Differentiable | (Differentiable & Reversible),
  at: Configuration,
  goals: GoalValues,
  nearby: AdjointSolution | undefined,
  tolerance: number | undefined,
): AdjointSolution | undefined {
  if (at.variables.length > mostColumns && 'pullBack' in model)
    return byPullingBack(model, at, goals, nearby, tolerance);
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
