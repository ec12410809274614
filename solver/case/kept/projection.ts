/** The solutions of a training in the coordinates of their basis, with the tests that go with it. */
import { asColumn, fromColumns, multiply, transpose, type Matrix } from '../../linalg/dense.ts';
import type { Arena } from '../../linalg/heap.ts';
import type { Metric } from '../../linalg/span.ts';
import { multiplySparse } from '../../linalg/sparse.ts';
import { Anchor } from '../../reduction/kept/anchor.ts';
import type { Lessons } from '../../reduction/kept/hyperreduction.ts';
import { inUnits, type Basis, type Learner } from '../../reduction/kept/learner.ts';
import type { Ground } from '../../reduction/kept/patch.ts';
import { distance, latinHypercube, towardFaces, type Random } from '../../reduction/kept/sampling.ts';
import { blend, cardinalWeights } from '../../reduction/kept/scattered.ts';
import { testVectors } from '../../reduction/kept/tests.ts';
import { withClock } from '../../solve/clock.ts';
import type { Configuration } from '../../solve/model.ts';
import { timeOf } from '../course.ts';
import type { Setting } from './setting.ts';
import { solvedStates, type Known } from './solutions.ts';

/** A training state is moved by up to this share of the way to another, so that the Jacobian is trained too. */
const scatter = { steady: 0.03, inTime: 0.1 };
const mostProbes = 40;

export const tableOf = (rows: readonly Float64Array[]): Matrix => transpose(fromColumns(rows));

export class Projection implements Lessons {
  readonly basis: Basis;
  readonly ground: Ground;
  readonly anchor: Anchor;
  readonly steps: Configuration[];
  /** For each solution, a row of coordinates: its own, or in time those of its first state and velocity. */
  readonly starts: Matrix;
  /** Of the full model, at the anchor. */
  readonly reference: Configuration;
  readonly metric: Metric;
  readonly #setting: Setting;
  readonly #random: Random;
  readonly #solved: Configuration[];
  readonly #weightsAt: (unit: readonly number[]) => Matrix;

  /** The learner has seen all that is `known`. */
  constructor(
    arena: Arena,
    setting: Setting,
    learner: Learner,
    known: readonly Known[],
    limit: { tolerance: number; modes?: number },
    random: Random,
  ) {
    const { simulation, inputs, options } = setting;
    const { model: full, study } = simulation;
    this.#setting = setting;
    this.#random = random;
    const configurations = ({ point, states, fractions }: Known): Configuration[] => {
      const variables = inputs.variablesAt(point);
      if (!study.case.time) return states.map((state) => ({ state, variables }));
      const [end, steps] = [timeOf(study).endAt(variables), timeOf(study).stepsAt(study.start)];
      return states.map((state, k) => ({
        state,
        variables: withClock(
          variables,
          { time: fractions[k] * end, rate: steps / end, share: 1 },
          inputs.count,
        ),
      }));
    };
    const units = known.map(({ point }) => inputs.toUnit(point));
    const gaps = units.map((unit) =>
      distance(
        unit,
        unit.map(() => 0.5),
      ),
    );
    const central = configurations(known[gaps.indexOf(Math.min(...gaps))]);
    const reference = (this.reference = central[study.case.time ? central.length >> 1 : central.length - 1]);
    const jacobian = (vector: Float64Array): Float64Array => {
      const product = new Float64Array(vector.length);
      multiplySparse(full.jacobian(reference), vector, product);
      return product;
    };
    const basis = (this.basis = learner.basis(
      arena,
      limit,
      options.projection === 'galerkin' ? jacobian : undefined,
    ));
    const metric = (this.metric = inUnits(setting.product.metric, basis.units));
    const coordinates = (state: Float64Array): Float64Array =>
      multiply(basis.trial, asColumn(metric(state)), { transposeA: true }).values;
    const reduced = (at: Configuration): Configuration => ({ ...at, state: coordinates(at.state) });
    const each = known.map((own) => configurations(own).map(reduced));
    this.ground = { full, trial: basis.trial, middle: inputs.middle, steps: inputs.steps };
    this.anchor = new Anchor(reduced(reference), inputs.count, setting.order);
    this.steps = each.flat();
    this.#solved = each.flatMap((own, i) => own.slice(-solvedStates(known[i]).length));
    this.starts = tableOf(
      known.map((own) =>
        Float64Array.of(
          ...coordinates(solvedStates(own)[0]),
          ...(own.velocity.length > 0 ? coordinates(own.velocity) : []),
        ),
      ),
    );
    this.#weightsAt = cardinalWeights(units);
  }

  /** Steady only. */
  guessAt(unit: readonly number[]): Configuration {
    const { inputs } = this.#setting;
    return {
      state: blend(this.starts, this.#weightsAt(unit)),
      variables: inputs.variablesAt(inputs.fromUnit(unit)),
    };
  }

  guesses(count: number): Configuration[] {
    const { inputs, order } = this.#setting;
    const random = this.#random;
    const any = (): Configuration => this.#solved[Math.floor(random() * this.#solved.length)];
    const valid = latinHypercube(count, inputs.list.length, random).flatMap((unit) => {
      let { state, variables } = order > 0 ? any() : this.guessAt(towardFaces(unit));
      if (order > 0) {
        const [time, rate] = variables.subarray(inputs.count);
        const elsewhere = inputs.variablesAt(inputs.fromUnit(unit));
        variables = withClock(
          elsewhere,
          { time: time * (1 - 0.05 * random()), rate, share: 1 },
          inputs.count,
        );
      }
      const [other, share] = [any().state, random() * (order > 0 ? scatter.inTime : scatter.steady)];
      state = state.map((value, k) => value + share * (other[k] - value));
      return this.ground.full.design.admits(variables) ? { state, variables } : [];
    });
    return valid.length > 0 ? valid : this.#solved;
  }

  /** A model in time, or one that is not `watched`, has no tests beyond those of its modes. */
  tests(arena: Arena, watched: boolean): Matrix {
    const { options, order } = this.#setting;
    const probes =
      watched && order === 0 ? [...this.#solved.slice(-mostProbes / 2), ...this.guesses(mostProbes / 2)] : [];
    return testVectors(arena, this.ground, {
      projection: options.projection,
      metric: this.metric,
      reference: this.reference,
      probes,
    });
  }
}
