/** A full model and its goals as a problem for the optimizers, with reduced models as its surrogates. */
import { ComputationError } from '../errors.ts';
import { axpy } from '../linalg/vector.ts';
import type { Reducer, Reduction } from '../reduction/reducer.ts';
import { solveAdjoints, type AdjointSolution } from '../solve/adjoint.ts';
import type { Configuration, Goals, GoalValues, Model } from '../solve/model.ts';
import { newton, type NewtonOptions } from '../solve/newton.ts';
import type { DesignMap } from '../solve/system.ts';
import type { Constraint, Point, Problem, Surrogate, SurrogateProblem } from './problem.ts';

/** A solution of a model, with its goals. */
export class SolvedPoint implements Point, Configuration {
  readonly state: Float64Array;
  readonly variables: Float64Array;
  readonly values: Float64Array;
  readonly goals: GoalValues;
  readonly #model: Model;
  #adjoints?: AdjointSolution;

  constructor(model: Model, goals: Goals, { state, variables }: Configuration) {
    this.state = state;
    this.variables = variables;
    this.goals = goals(model.sums(this), variables);
    this.values = this.goals.values;
    this.#model = model;
  }

  /** Undefined if the Jacobian is singular or a derivative is not finite. */
  differentiate(): AdjointSolution | undefined {
    this.#adjoints ??= solveAdjoints(this.#model, this, this.goals);
    return this.#adjoints?.gradients.every((gradient) => gradient.every(Number.isFinite))
      ? this.#adjoints
      : undefined;
  }

  gradients(): readonly Float64Array[] {
    const solution = this.differentiate();
    if (solution) return solution.gradients;
    throw new ComputationError(
      'The objective or a constraint has no derivative at this design. Check its expression.',
    );
  }
}

/** Undefined if the solve fails, or a goal is not a number there. */
export function solvePoint(
  model: Model,
  goals: Goals,
  guess: Configuration,
  options: NewtonOptions = {},
): SolvedPoint | undefined {
  const result = newton(model, guess, { reuse: true, maxFactorizations: 10, ...options });
  const point = result.converged ? new SolvedPoint(model, goals, result) : undefined;
  return point?.values.every(Number.isFinite) ? point : undefined;
}

/** A reduced model with the solutions found on it, from the nearest of which each solve starts. */
class ReducedSurrogate implements Surrogate {
  readonly reduction: Reduction;
  readonly #problem: ModelProblem;
  readonly #solved: Configuration[];

  constructor(problem: ModelProblem, reduction: Reduction, centre: Float64Array) {
    this.reduction = reduction;
    this.#problem = problem;
    this.#solved = [{ state: new Float64Array(reduction.model.unknowns), variables: centre }];
  }

  evaluate(given: Float64Array): Point | undefined {
    const variables = given.slice();
    const { design, goals } = this.#problem.setup;
    if (!design.admits(variables)) return undefined;
    const guess = { state: this.predict(variables), variables };
    const point = solvePoint(this.reduction.model, goals, guess, { maxFactorizations: 6 });
    if (!point?.differentiate()) return undefined;
    this.#solved.push(point);
    return point;
  }

  predict(variables: Float64Array): Float64Array {
    const { spans } = this.#problem;
    const distance = (known: Configuration): number =>
      known.variables.reduce((total, value, j) => total + ((variables[j] - value) / spans[j]) ** 2, 0);
    const nearest = this.#solved.reduce((best, each) => (distance(each) < distance(best) ? each : best));
    const state = nearest.state.slice();
    this.reduction.slopes.forEach((slope, j) => axpy(variables[j] - nearest.variables[j], slope, state));
    return state;
  }
}

export interface ProblemSetup extends Pick<Problem, 'lower' | 'upper' | 'spans' | 'constraints'> {
  readonly model: Model;
  readonly design: DesignMap;
  readonly goals: Goals;
  /** Absent for an optimizer that uses the full model alone. */
  readonly reducer: Reducer | undefined;
  /** Called before each full solve. */
  readonly onSolve: () => void;
  readonly monitor: NewtonOptions['monitor'];
}

export class ModelProblem implements SurrogateProblem<SolvedPoint> {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly spans: Float64Array;
  readonly constraints: readonly Constraint[];
  readonly setup: ProblemSetup;
  #surrogate?: ReducedSurrogate;
  /** The centre of the last surrogate, and the last design solved. */
  #recent: SolvedPoint[] = [];

  constructor(setup: ProblemSetup) {
    this.setup = setup;
    this.lower = setup.lower;
    this.upper = setup.upper;
    this.spans = setup.spans;
    this.constraints = setup.constraints;
  }

  /** The reduced model behind the last step. */
  get reduction(): Reduction | undefined {
    return this.#surrogate?.reduction;
  }

  evaluate(given: Float64Array, near: SolvedPoint): SolvedPoint | undefined {
    const variables = given.slice();
    const { model, design, goals, onSolve, monitor } = this.setup;
    if (!design.admits(variables)) return undefined;
    onSolve();
    const state = this.#surrogate?.reduction.expand(this.#surrogate.predict(variables)) ?? near.state;
    const point = solvePoint(model, goals, { state, variables }, { monitor });
    if (point) this.#recent = [near, point];
    return point;
  }

  approximate(centre: SolvedPoint, demand: number): Surrogate {
    const { state, variables, goals } = centre;
    const adjoints = centre.differentiate()?.adjoints ?? [];
    const other = this.#recent.find((point) => point.state !== state)?.state;
    const reduction = this.setup.reducer?.reduce(
      { state, variables, adjoints, bySums: goals.bySums },
      other,
      demand,
    );
    this.#surrogate = reduction && new ReducedSurrogate(this, reduction, variables);
    return this.#surrogate ?? { evaluate: () => undefined };
  }
}
