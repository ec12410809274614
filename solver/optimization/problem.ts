/** What the optimizers see of a design problem. Nothing here names a physics or a mesh. */
import type { Matrix } from '../linalg/dense.ts';

/** The objective and constraints at one design. */
export interface Point {
  readonly variables: Float64Array;
  /** The objective to minimize, then each constraint c, wanted as c = 0 or c <= 0. */
  readonly values: Float64Array;
  /** One gradient for each value, computed on the first call. It costs about half an evaluation. */
  gradients(): readonly Float64Array[];
  /** The Hessian of the values summed with these multipliers, where it is cheap enough to be worth having. */
  readonly curvature?: (multipliers: readonly number[]) => Matrix | undefined;
}

export interface Constraint {
  readonly kind: 'equality' | 'inequality';
  /** The magnitude against which a violation is measured: c holds if it is within 1e-6 of this. */
  readonly magnitude: number;
}

export interface Problem<P extends Point = Point> {
  /** Bounds, possibly infinite. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** For each variable, a change that would count as large. */
  readonly spans: Float64Array;
  readonly constraints: readonly Constraint[];
  /** A gain in the objective that is too small to mean anything, if that is known. */
  resolution?(point: Point): number;
  /** Undefined if the design cannot be solved. The solve starts from `near`. */
  evaluate(variables: Float64Array, near: P): P | undefined;
}

/** A cheap stand-in for a problem's functions around one centre. */
export interface Surrogate {
  /** Undefined where the model cannot be solved or the design is not admissible. */
  evaluate(variables: Float64Array): Point | undefined;
  /** The model's error indicator at a design that it has solved. If present, it bounds the trust region. */
  readonly indicator?: (variables: Float64Array) => number;
  /** How many evaluations the search for one step is worth, if they are not cheap. */
  readonly evaluations?: number;
}

export interface SurrogateProblem<P extends Point = Point> extends Problem<P> {
  /**
   * Builds a model around `centre` from all that has been solved so far, rejected designs included.
   * `demand` is min(criticality, trust radius) in scaled terms, about 1 at the start and tending to 0: the
   * error of the model's gradient at the centre must shrink in proportion to it. `multipliers` are the
   * latest of the objective and constraints.
   */
  approximate(centre: P, demand: number, multipliers: readonly number[]): Surrogate;
  /** For a problem whose own values are inexact: the centre again, if `demand` calls for more accurate ones. */
  refined?(centre: P, demand: number): P | undefined;
  /** For such a problem: a gain in the objective that its values cannot tell from none. */
  precision?(centre: P): number;
  /** Says that the designs to come are not the last model's. */
  setAside?(): void;
  /** Hears of each trial: whether the last model proposed it, and the relative error of the predicted gain. */
  judged?(led: boolean, error: number): void;
}

/** What an optimizer yields after each iteration. */
export interface Step<P extends Point, Memory> {
  /** The design now held. */
  readonly point: P;
  readonly accepted: boolean;
  readonly trustRadius?: number;
  /** Survives JSON. An optimizer given this and `point` goes on exactly as if it had not been stopped. */
  readonly memory: Memory;
}

export interface Stop {
  readonly status: 'converged' | 'stalled' | 'infeasible';
  /** A sentence for the user. */
  readonly reason: string;
}
