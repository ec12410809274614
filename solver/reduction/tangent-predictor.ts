/**
 * Parareal's reduced propagator (after Chen, Hesthaven and Zhu, 2014). Only the difference between two predictions is
 * used, so it steps that difference: the equations linearized along the fine solves, in a basis of their changes.
 */
import { factorDense } from '../linalg/dense-lu.ts';
import { asColumn, matrix, multiply, type Matrix } from '../linalg/dense.ts';
import { Arena } from '../linalg/heap.ts';
import { multiplySparse } from '../linalg/sparse.ts';
import { axpy, maxNorm, norm, scale } from '../linalg/vector.ts';
import { clockLength } from '../solve/clock.ts';
import type { FullModel } from '../solve/full-model.ts';
import type { Configuration } from '../solve/model.ts';
import type { Findings, Predictor } from '../solve/parareal.ts';
import { partWeights } from '../solve/schemes.ts';
import { combined, metered, shifted, solveSlice, type Meter } from '../solve/slices.ts';
import { clocked, type Course, type Position } from '../solve/stepper.ts';
import { Anchor } from './kept/anchor.ts';
import { KeptModel } from './kept/kept-model.ts';
import { Learner, type InnerProduct } from './kept/learner.ts';
import { reducedJacobian } from './kept/matrix-deim.ts';

/** Of the basis and of the reduced steps. An iteration cannot gain more than this. */
const tolerance = 1e-6;
/** Of the state: the size of a change by which the mass is differenced. */
const nudge = 1e-6;

/** The reduced Jacobian of each part of the residual, at one step. */
interface Linearized {
  readonly anchor: Anchor;
  readonly parts: Matrix[];
}

const mapped = (
  { step, trail, ends }: Position,
  ofState: (state: Float64Array) => Float64Array,
  ofRows: (rows: Float64Array) => Float64Array,
): Position => ({
  step,
  trail: trail.map(ofState),
  ends: ends.map((levels) =>
    levels.map(({ value, slope }) => ({ value: ofRows(value), slope: ofRows(slope) })),
  ),
});

function weighted(parts: readonly Matrix[], weights: readonly number[]): Matrix {
  const sum = matrix(parts[0].rows, parts[0].columns);
  parts.forEach(({ values }, k) => axpy(weights[k], values, sum.values));
  return sum;
}

export class TangentPredictor implements Predictor, Disposable {
  readonly #course: Course<FullModel>;
  readonly #grid: readonly number[];
  readonly #product: InnerProduct;
  readonly #modes: number;
  readonly #meter: Meter;
  #arena = new Arena();
  #trial?: Matrix;
  /** Of the full Jacobian: the measure of a reduced residual's work. */
  #entries = 1;
  /** By step. */
  #linearized = new Map<number, Linearized>();
  #states = new Map<number, Float64Array>();

  constructor(
    course: Course<FullModel>,
    grid: readonly number[],
    product: InnerProduct,
    modes: number,
    meter: Meter,
  ) {
    this.#course = course;
    this.#grid = grid;
    this.#product = product;
    this.#modes = modes;
    this.#meter = meter;
  }

  /** The basis spans the jumps, and what the last corrections changed within the slices; at first, the states there. */
  prepare({ slices }: Findings): void {
    const { model } = this.#course;
    this.#arena[Symbol.dispose]();
    [this.#arena, this.#trial, this.#linearized] = [new Arena(), undefined, new Map()];
    this.#states = new Map(
      slices
        .flatMap(({ from, solved: { end } }) => (end ? [from, end] : []))
        .map(({ step, trail }) => [step, trail[0]]),
    );
    const changes = slices.flatMap(({ solved, earlier }) =>
      solved.end
        ? solved.samples.map((state, k) => (earlier?.end ? combined(state, -1, earlier.samples[k]) : state))
        : [],
    );
    using learner = new Learner(this.#product, model.unknowns, tolerance);
    let learned = 0;
    for (const group of [slices.flatMap(({ jump }) => jump ?? []), changes]) {
      const greatest = Math.max(...group.map(norm));
      if (!(greatest > 0 && greatest < Infinity)) continue;
      for (const vector of group) learner.add(vector.map((value) => value / greatest));
      learned += group.length;
    }
    if (learned === 0) return;
    const jacobian = model.jacobian(this.#at(slices[0].from.step)(slices[0].from.trail[0], 1, 1));
    const product = (vector: Float64Array): Float64Array => {
      const image = new Float64Array(vector.length);
      multiplySparse(jacobian, vector, image);
      return image;
    };
    this.#trial = learner.basis(this.#arena, { tolerance, modes: this.#modes }, product).trial;
    this.#entries = jacobian.values.length;
    this.#meter.work += learned + model.factorCost + this.#trial.columns;
  }

  change(before: Position, after: Position, to: number): Position | undefined {
    const [course, trial] = [this.#course, this.#trial];
    if (!trial) return undefined;
    const modes = trial.columns;
    const [first, last] = [before.step, to].map((step) => this.#linearizedAt(step, trial));
    const start = mapped(
      shifted(after, -1, before),
      () => new Float64Array(modes),
      (rows) => multiply(trial, asColumn(rows.subarray(0, trial.rows)), { transposeA: true }).values,
    );
    const mass = this.#massOf(last);
    if (!mass) return undefined;
    const coordinates = (rows: Float64Array): Float64Array => {
      const own = rows.slice();
      mass.solve(own);
      return own;
    };
    // The model expects coordinates of about unit size.
    const size = norm(coordinates(start.ends[1][0].value));
    if (!(size > 0)) return undefined;
    const unit = (values: Float64Array): Float64Array => values.map((value) => value / size);

    const timeOf = ({ variables }: Configuration): number => variables[variables.length - clockLength];
    const [parts, begins] = [[...first.parts, ...last.parts], timeOf(first.anchor.at)];
    const weights = (at: Configuration): number[] => {
      const along = (timeOf(at) - begins) / (timeOf(last.anchor.at) - begins);
      return [1 - along, along].flatMap((own) =>
        last.anchor.sharesAt(at.variables).map((share) => own * share),
      );
    };
    const rows = (at: Configuration): Float64Array => {
      const into = matrix(modes, 1);
      weights(at).forEach(
        (alpha, k) => alpha !== 0 && multiply(parts[k], asColumn(at.state), { into, alpha, beta: 1 }),
      );
      return into.values;
    };
    const reduced = new KeptModel(
      { rows, jacobian: (at) => weighted(parts, weights(at)) },
      { modes, leastSquares: false, linear: true, tolerance },
    );
    const model = metered(reduced, this.#meter, modes ** 2 / this.#entries);
    const { end } = solveSlice(
      { ...course, model, precision: tolerance, measure: undefined, inertial: false },
      this.#grid,
      { from: mapped(start, unit, unit), to, kept: [], sampled: [] },
    );
    if (!end) return undefined;
    const expanded = (own: Float64Array): Float64Array =>
      multiply(trial, asColumn(own), { alpha: size }).values;
    const massAlong = this.#massAlong(to, last.anchor.at.state);
    return mapped(end, expanded, (own) => massAlong(expanded(coordinates(own))));
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }

  #at(step: number): ReturnType<typeof clocked> {
    return clocked(this.#course, { fraction: this.#grid[step], rate: this.#course.steps, past: [] });
  }

  #linearizedAt(step: number, trial: Matrix): Linearized {
    const known = this.#linearized.get(step);
    if (known) return known;
    const { model, order } = this.#course;
    const at = this.#at(step)(this.#states.get(step) ?? new Float64Array(model.unknowns), 1, 1);
    const anchor = new Anchor(at, at.variables.length - clockLength, order);
    const ground = { full: model, trial, middle: at.variables, steps: at.variables };
    const own = { anchor, parts: anchor.parts.map((part) => reducedJacobian(ground, trial, part)) };
    this.#meter.work += own.parts.length * model.factorCost;
    this.#linearized.set(step, own);
    return own;
  }

  /** Of the highest derivative. A mode that has none, as of a pressure, is left as it is. */
  #massOf({ parts }: Linearized): ReturnType<typeof factorDense> {
    const { order, steps } = this.#course;
    const mass = weighted(parts.slice(1), partWeights(order, steps)[0]);
    for (let i = 0; i < mass.values.length; i += mass.rows + 1) mass.values[i] ||= 1;
    return factorDense(mass);
  }

  /** What a change of the state adds to the full model's mass, and to that of the forces it measures. */
  #massAlong(step: number, state: Float64Array): (change: Float64Array) => Float64Array {
    const { model, order, steps, inertial, measure } = this.#course;
    const at = this.#at(step);
    const massAt = (own: Float64Array): Float64Array => {
      const plain = Float64Array.from((inertial && measure?.(at(own, 0, 1))) || []);
      const mass = new Float64Array(model.unknowns + plain.length);
      partWeights(order, steps)[0].forEach((weight, k) => {
        const where = at(own, k === 0 ? 1 : -1, 0);
        axpy(weight, model.residual(where), mass);
        Array.from((inertial && measure?.(where, plain)) || []).forEach((value, i) => {
          if (!Object.is(value, plain[i])) mass[model.unknowns + i] += weight * (value - plain[i]);
        });
        this.#meter.work++;
      });
      return mass;
    };
    const base = massAt(state);
    return (change) => {
      const length = (nudge * (maxNorm(state) || 1)) / (maxNorm(change) || 1);
      const slope = combined(massAt(combined(state, length, change)), -1, base);
      scale(1 / length, slope);
      return slope;
    };
  }
}
