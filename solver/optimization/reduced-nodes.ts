/** One Galerkin model for all the nodes of a sparse grid, with the error indicators of Zahr (2016, section 6.2). */
import { asColumn, fromColumns, matrix } from '../linalg/dense.ts';
import { Arena } from '../linalg/heap.ts';
import { multiplySparse } from '../linalg/sparse.ts';
import { axpy, maxNorm, norm } from '../linalg/vector.ts';
import { ReducedBasis } from '../reduction/basis.ts';
import { QuadratureTrainer } from '../reduction/empirical-quadrature.ts';
import { indicatorAccuracy, relativeNorm } from '../reduction/indicator.ts';
import { ReducedModel } from '../reduction/reduced-model.ts';
import type { ReducerOptions } from '../reduction/reducer.ts';
import type { Sample } from '../reduction/sample.ts';
import { solveAdjoints } from '../solve/adjoint.ts';
import type { Configuration, Goals } from '../solve/model.ts';
import { newton } from '../solve/newton.ts';
import { inDesign, type NodeSetup, type Placement, type Realization } from './full-nodes.ts';
import type { Point } from './problem.ts';
import { ReducedSurrogate } from './reduced-surrogate.ts';

/** A design takes many snapshots here, so each discounts the earlier ones only a little. */
const fading = 0.85;
const leastCapacity = 64;
/** With more variables, their sensitivities would crowd out the snapshots of the other nodes. */
const mostSensitivities = 16;
const spareVectors = 32;
/** A sample blurs the Hessian, which costs more solves than it saves time on a small mesh or near the optimum. */
export const sampling = { elements: 2800, demand: 0.1 };
const mostCorrections = 10;

const difference = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, i) => value - b[i]);

export class ReducedNodes implements Disposable {
  readonly basis: ReducedBasis;
  /** Of the last surrogates. */
  sample: Sample | undefined;
  readonly #setup: NodeSetup;
  readonly #units: Float64Array;
  readonly #trainer: QuadratureTrainer | undefined;
  /** The nominal solution, of which reduced states are changes. */
  #origin: Configuration;
  #model?: ReducedModel;
  /** Holds the models of the last surrogates, which outlive changes of the basis. */
  #lent = new Arena();

  /** `goals` counts the values of the nominal node. */
  constructor(setup: NodeSetup, origin: Configuration, { goals, units, volumes }: ReducerOptions) {
    this.#setup = setup;
    this.#origin = origin;
    this.#units = units;
    if (volumes && volumes.length >= sampling.elements)
      this.#trainer = new QuadratureTrainer(setup.model, volumes);
    this.basis = new ReducedBasis(units, leastCapacity + 2 * goals);
  }

  seed(modes: readonly Float64Array[]): number {
    return this.basis.seed(modes, spareVectors);
  }

  /** Adds a full solution and its adjoints, where the basis misses them by more than `tolerance`. */
  learn({ state, solved }: Realization, tolerance: number): void {
    const adjoints = solved?.differentiate()?.adjoints.filter((adjoint) => maxNorm(adjoint) > 0) ?? [];
    this.#add([difference(state, this.#origin.state), ...adjoints], tolerance);
  }

  centreOn(nominal: Configuration): void {
    if (nominal.state !== this.#origin.state) this.#forget();
    this.#origin = nominal;
  }

  /** How far a state is from the nominal one, relatively. */
  distance({ state }: Configuration): number {
    return relativeNorm(difference(state, this.#origin.state), this.#units);
  }

  /** The reduced solution, with the sum of its primal and dual indicators. Undefined if there is none. */
  estimate(placement: Placement, guess: Float64Array): Realization | undefined {
    if (this.basis.size === 0) return undefined;
    const [setup, model, { node, variables }] = [this.#setup, (this.#model ??= this.#unsampled()), placement];
    const start = { state: this.#coordinates(guess), variables };
    const result = newton(model, start, { tolerance: 1e-8, maxFactorizations: 8 });
    const nominal = result.converged && setup.model.factor(this.#origin);
    if (!nominal) return undefined;
    const at = { state: this.basis.expand(result.state, this.#origin.state), variables };
    setup.attune(node, at);
    const goals = setup.goalsAt(node)(setup.model.sums(at), variables);
    // The indicators are the corrections that the residuals would cause with the nominal Jacobian.
    const residual = setup.model.residual(at).slice();
    nominal.solve(residual, 1, indicatorAccuracy);
    const duals = [Number.MIN_VALUE];
    const solveAdjoint = (_: Configuration, rightSide: Float64Array): boolean => {
      const dual = this.#adjoint(model, result, at, rightSide);
      if (!dual) return false;
      nominal.solveTransposed(dual, 1, indicatorAccuracy);
      duals.push(relativeNorm(dual, this.#units) / relativeNorm(rightSide, this.#units));
      return true;
    };
    const derivatives = setup.model.derivatives.bind(setup.model);
    const { gradients } =
      solveAdjoints(
        { unknowns: residual.length, derivatives, solveAdjoint },
        at,
        goals,
        undefined,
        undefined,
      ) ?? {};
    const error = relativeNorm(residual, this.#units) + Math.max(...duals);
    if (!gradients || ![error, ...goals.values, ...gradients.map(maxNorm)].every(Number.isFinite))
      return undefined;
    const point = { variables, values: goals.values.slice(), gradients: (): Float64Array[] => gradients };
    return { ...at, placement, point: inDesign(point, placement), error };
  }

  /** A model of each of these nodes around its solution. The first is the nominal one. They hold until the next call. */
  surrogates(
    nodes: readonly Realization[],
    spans: Float64Array,
    { tolerance, demand }: { tolerance: number; demand: number },
  ): ((placement: Placement) => Point | undefined)[] {
    const [setup, [nominal]] = [this.#setup, nodes];
    this.centreOn(nominal);
    this.#prepare(nominal, tolerance, demand >= sampling.demand ? this.#trainer : undefined);
    const { basis, sample } = this;
    this.#lent[Symbol.dispose]();
    const lent = (this.#lent = new Arena());
    let common: ReducedModel | undefined;
    using scratch = new Arena();
    const trial = sample && basis.rowsAt(scratch);
    const slopes = matrix(basis.size, nominal.variables.length);
    return nodes.map((centre) => {
      const { node } = centre.placement;
      setup.attune(node);
      const model = trial
        ? lent.own(new ReducedModel(setup.model, centre, { basis, sample, whole: { trial, tests: trial } }))
        : (common ??= lent.own(this.#unsampled()));
      const surrogate = new ReducedSurrogate(
        {
          design: { admits: () => true },
          goals: setup.goalsAt(node),
          spans: centre.variables.map((value, i) => spans[i] ?? (Math.abs(value) || 1)),
        },
        { model, slopes, corrected: (goals: Goals): Goals => goals },
        centre.variables,
        [],
        trial ? undefined : this.#coordinates(centre.state),
      );
      return (placement) => {
        setup.attune(node);
        const point = surrogate.evaluate(placement.variables);
        const curvature: Point['curvature'] = (multipliers) => {
          setup.attune(node);
          return point?.curvature?.(multipliers);
        };
        return point && inDesign({ ...point, curvature }, placement);
      };
    });
  }

  [Symbol.dispose](): void {
    this.#forget();
    this.#lent[Symbol.dispose]();
    this.basis[Symbol.dispose]();
  }

  /** The sensitivities at the nominal node give the models their Hessians, and the sample its elements. */
  #prepare({ solved }: Realization, tolerance: number, trainer: QuadratureTrainer | undefined): void {
    const full = this.#setup.model;
    const [few, adjoints] = [full.design.variables <= mostSensitivities, solved?.differentiate()?.adjoints];
    this.#forget();
    this.sample = undefined;
    if (!solved || !adjoints || !(few || trainer)) return;
    using scratch = new Arena();
    const sensitivities = matrix(full.unknowns, full.design.variables, scratch);
    if (!full.sensitivities(solved, sensitivities, false)) return;
    if (few) this.basis.add([{ vectors: sensitivities, tolerance: Math.max(1e-3, tolerance) }], fading);
    const { state, variables, sums, goals } = solved;
    const centre = { state, variables, sums, adjoints, bySums: goals.bySums };
    // No one set of weights could meet the constraints of every node, so each model makes up its own difference.
    this.sample = trainer?.train(centre, this.basis, sensitivities, 1, false)?.sample;
  }

  #add(snapshots: readonly Float64Array[], tolerance: number): void {
    this.#forget();
    this.basis.add([{ vectors: fromColumns(snapshots), tolerance }], fading);
  }

  #forget(): void {
    this.#model?.[Symbol.dispose]();
    this.#model = undefined;
  }

  #unsampled(): ReducedModel {
    return new ReducedModel(this.#setup.model, this.#origin, { basis: this.basis, sample: undefined });
  }

  #coordinates(state: Float64Array): Float64Array {
    return this.basis.coordinates(difference(state, this.#origin.state));
  }

  /**
   * Replaces the right side by the reduced adjoint, and returns its full residual. The full Jacobian is needed for
   * that anyway, so corrections with Newton's last factorization spare a reduced one.
   */
  #adjoint(
    model: ReducedModel,
    reduced: Configuration,
    at: Configuration,
    rightSide: Float64Array,
  ): Float64Array | undefined {
    using scratch = new Arena();
    const [adjoint, residual, work] = [0, 1, 2].map(() => matrix(rightSide.length, 1, scratch));
    const coordinates = new Float64Array(model.unknowns);
    for (let round = 0, last = Infinity, fresh = false; ; round++) {
      multiplySparse(this.#setup.model.jacobian(at), adjoint.values, residual.values, { transposed: true });
      axpy(-1, rightSide, residual.values);
      if (fresh || last <= 1e-7 * norm(coordinates)) break;
      work.values.set(residual.values);
      const correction = this.basis.project(work).values;
      fresh = round === mostCorrections;
      const factorization = fresh ? model.factor(reduced) : model.latest;
      if (!factorization) return undefined;
      factorization.solveTransposed(correction);
      axpy(-1, correction, coordinates);
      this.basis.combine(asColumn(coordinates), adjoint);
      last = norm(correction);
    }
    rightSide.set(adjoint.values);
    return residual.values.slice();
  }
}
