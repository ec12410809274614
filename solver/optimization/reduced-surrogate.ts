/** A reduced model as the surrogate of a trust region. */
import { asColumn, fromColumns, multiply, rowsOf, transpose, type Matrix } from '../linalg/dense.ts';
import { axpy, dot, maxNorm, scale } from '../linalg/vector.ts';
import type { Reduction } from '../reduction/reducer.ts';
import type { Configuration, Goals } from '../solve/model.ts';
import type { DesignMap } from '../solve/system.ts';
import type { Point, Surrogate } from './problem.ts';
import { solvePoint, type SolvedPoint } from './solved-point.ts';

interface Setting {
  readonly design: Pick<DesignMap, 'admits'>;
  readonly goals: Goals;
  readonly spans: Float64Array;
}

type Projected = Pick<Reduction, 'model' | 'slopes' | 'corrected' | 'hessian'>;

/** A solution, with the derivative of its state by each variable. */
interface Known extends Configuration {
  readonly slopes: Matrix;
}

const weighted = (weights: readonly number[], rows: readonly Float64Array[]): Float64Array => {
  const total = new Float64Array(rows[0].length);
  rows.forEach((row, k) => axpy(weights[k], row, total));
  return total;
};

export class ReducedSurrogate<R extends Projected = Reduction> implements Surrogate {
  readonly reduction: R;
  /** How many admissible designs the model had no solution at. */
  breakdowns = 0;
  readonly #setting: Setting;
  readonly #known: Known[];
  readonly #centre: Float64Array;
  readonly #multipliers: readonly number[];
  /** What the model's Hessian of the Lagrangian lacks at the centre. It is added to the objective. */
  #bend?: Matrix;

  /** `state` is the reduced one at the centre. */
  constructor(
    setting: Setting,
    reduction: R,
    centre: Float64Array,
    multipliers: readonly number[],
    state: Float64Array = new Float64Array(reduction.model.unknowns),
  ) {
    this.reduction = reduction;
    this.#centre = centre;
    this.#multipliers = multipliers;
    this.#setting = { ...setting, goals: reduction.corrected(setting.goals) };
    this.#known = [{ state, variables: centre, slopes: reduction.slopes }];
  }

  evaluate(given: Float64Array): Point | undefined {
    const variables = given.slice();
    const { design, goals } = this.#setting;
    const { model } = this.reduction;
    if (!design.admits(variables)) return undefined;
    const guess = { state: this.predict(variables), variables };
    const point = solvePoint(model, goals, guess, {
      tolerance: 1e-9,
      maxFactorizations: 4,
      solvesAfter: 0,
      reuse: !model.linear,
    });
    if (!point?.differentiate()) {
      this.breakdowns++;
      return undefined;
    }
    const { residualByDesign } = model.derivatives(point);
    const sensitivities = { ...residualByDesign, values: residualByDesign.values.slice() };
    model.factor(point)?.solve(sensitivities.values, sensitivities.columns);
    scale(-1, sensitivities.values);
    this.#known.unshift({ state: point.state, variables, slopes: sensitivities });
    const { hessian } = this.reduction;
    const move = variables.map((value, j) => value - this.#centre[j]);
    let own: Matrix | undefined;
    if (hessian && !this.#bend && maxNorm(move) === 0) {
      own = this.#ofSums(point, sensitivities, this.#multipliers);
      this.#bend = hessian(this.#multipliers);
      axpy(-1, own.values, this.#bend.values);
    }
    const tilt = this.#bend ? multiply(this.#bend, asColumn(move)).values : move.map(() => 0);
    return {
      variables,
      values: point.values.with(0, point.values[0] + dot(tilt, move) / 2),
      gradients: () =>
        point
          .gradients()
          .map((gradient, k) => (k > 0 ? gradient : gradient.map((slope, j) => slope + tilt[j]))),
      curvature: (multipliers) => {
        const known = multipliers.every((value, k) => value === this.#multipliers[k]) ? own : undefined;
        const total = known
          ? { ...known, values: known.values.slice() }
          : this.#ofSums(point, sensitivities, multipliers);
        if (this.#bend) axpy(multipliers[0], this.#bend.values, total.values);
        return this.#withGoals(total, point, sensitivities, multipliers);
      },
    };
  }

  #ofSums(point: SolvedPoint, sensitivities: Matrix, multipliers: readonly number[]): Matrix {
    const adjoint = weighted(multipliers, point.differentiate()?.adjoints ?? []);
    return this.reduction.model.curvature(
      point,
      sensitivities,
      adjoint,
      weighted(multipliers, rowsOf(point.goals.bySums)),
    );
  }

  /** The goals bend in the sums and variables too. They cost nothing, so differences of their slopes serve. */
  #withGoals(
    hessian: Matrix,
    point: SolvedPoint,
    sensitivities: Matrix,
    multipliers: readonly number[],
  ): Matrix {
    const { model } = this.reduction;
    const { goals, spans } = this.#setting;
    const { sumsByState, sumsByDesign } = model.derivatives(point);
    const totals = multiply(sumsByState, sensitivities);
    axpy(1, sumsByDesign.values, totals.values);
    const sumSlopes = rowsOf(transpose(totals));
    rowsOf(hessian).forEach((row, j) => {
      for (const step of [1e-6 * spans[j], -1e-6 * spans[j]]) {
        const sums = point.sums.map((value, k) => value + step * sumSlopes[j][k]);
        const { bySums, byVariables } = goals(sums, point.variables.with(j, point.variables[j] + step));
        axpy(0.5 / step, weighted(multipliers, rowsOf(byVariables)), row);
        weighted(multipliers, rowsOf(bySums)).forEach((weight, k) =>
          axpy((0.5 * weight) / step, rowsOf(totals)[k], row),
        );
      }
    });
    return hessian;
  }

  /** The reduced state at a design, to first order from the nearest one solved. */
  predict(variables: Float64Array): Float64Array {
    const nearest = this.#nearest(variables);
    const change = fromColumns([variables.map((value, j) => value - nearest.variables[j])]);
    return multiply(nearest.slopes, change, { into: fromColumns([nearest.state]), beta: 1 }).values;
  }

  slopesNear(variables: Float64Array): Matrix {
    return this.#nearest(variables).slopes;
  }

  #nearest(variables: Float64Array): Known {
    const { spans } = this.#setting;
    const distance = (known: Known): number =>
      known.variables.reduce((total, value, j) => total + ((variables[j] - value) / spans[j]) ** 2, 0);
    return this.#known.reduce((best, each) => (distance(each) < distance(best) ? each : best));
  }
}
