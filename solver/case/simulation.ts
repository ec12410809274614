/** A study on one mesh: its full model, and the outputs and goals of any configuration. */
import { assembleRows } from '../discretization/assembly.ts';
import { findFacets } from '../discretization/cells.ts';
import { Discretization } from '../discretization/discretization.ts';
import type { Parameter } from '../discretization/frame.ts';
import { nodalFields } from '../discretization/nodal-fields.ts';
import { transferState } from '../discretization/transfer.ts';
import { matrix } from '../linalg/dense.ts';
import { expectMemory } from '../linalg/threads.ts';
import { dot } from '../linalg/vector.ts';
import type { Mesh, NodalField } from '../mesh/mesh.ts';
import { MeshMotion } from '../shape/motion.ts';
import { FullModel } from '../solve/full-model.ts';
import type { Configuration, Goals } from '../solve/model.ts';
import { gradient } from '../symbolic/derivative.ts';
import { evaluator, type Evaluator } from '../symbolic/evaluate.ts';
import { variable } from '../symbolic/scalar.ts';
import { Coefficients } from './coefficients.ts';
import { buildPatches, floatingBodies, type FloatingBody } from './conditions.ts';
import { CaseDesignMap } from './design-map.ts';
import { measuredSum, type MeasuredSum } from './measures.ts';
import { buildPhysics, type Physics } from './physics.ts';
import type { DesignSpace, Study } from './study.ts';

export interface SimulationOptions {
  /** The design that the mesh was made for. */
  readonly origin: Float64Array;
  readonly notice: (message: string) => void;
  /** True if it only gives a first guess at `origin`: then nothing moves and nothing is measured. */
  readonly bare?: boolean;
}

/** For each entry of the cells' matrices, roughly what the Jacobian and its factors take. */
const bytesPerEntry = 50;

export class Simulation implements Disposable {
  readonly study: Study;
  readonly mesh: Mesh;
  readonly origin: Float64Array;
  readonly physics: Physics;
  readonly floating: readonly FloatingBody[];
  readonly discretization: Discretization;
  readonly designMap: CaseDesignMap;
  readonly model: FullModel;
  readonly #strength: Parameter = { symbol: variable(), varies: false, value: 1 };
  readonly #sums: readonly MeasuredSum[];
  /** Those of `#sums` that the goals depend on. */
  readonly #needed: readonly MeasuredSum[];
  readonly #totals: Float64Array;
  /** From the sums and the frame's parameters to each smooth measure, then its derivative by its sum. */
  readonly #finish: Evaluator;
  #nodalFields?: (values: Float64Array) => NodalField[];

  constructor(study: Study, mesh: Mesh, { origin, notice, bare = false }: SimulationOptions) {
    const { parameters, curvePoints, design } = study;
    const { geometry } = study.case;
    const facets = findFacets(mesh);
    this.study = study;
    this.mesh = mesh;
    this.origin = origin;
    const coefficients = new Coefficients(parameters, mesh, facets);
    this.physics = buildPhysics(study.case.physics, mesh, coefficients, this.#strength.symbol);
    const patches = buildPatches(this.physics, mesh, facets, design?.shape?.movedBoundaries ?? new Set());
    this.floating = floatingBodies(
      this.physics,
      mesh,
      patches,
      geometry.regions.map(({ at }) => at),
    );

    const shape = bare ? undefined : design?.shape;
    const discretization = (this.discretization = new Discretization(mesh, this.physics.equations, {
      axisymmetric: geometry.axisymmetric === true,
      moving: shape !== undefined,
      parameters: [...parameters.all, this.#strength],
      patches,
      pins: this.floating.map(({ pin }) => pin),
    }));
    const { arena, space, frame } = discretization;
    const entries = discretization.residual.map(({ cells }) => cells.rows.length * cells.stateCount);
    if (!bare) expectMemory(bytesPerEntry * entries.reduce((total, count) => total + count, 0));

    const measures = bare ? [] : study.outputs.measures;
    const context = { discretization, facets, parameters, curvePoints, notice };
    const sums = (this.#sums = measures.map((measure, row) => measuredSum(measure, row, context)));
    const needed = (this.#needed = sums.filter((_, row) => design?.goals.used.has(measures[row].symbol)));
    this.#totals = arena.f64(sums.length);
    const totals = sums.map(variable);
    const finished = sums.map(({ finish }, row) => finish(totals[row]));
    this.#finish = evaluator(
      [...finished, ...finished.flatMap((measure, row) => gradient(measure, [totals[row]]))],
      [...totals, ...frame.parameters.map(({ symbol }) => symbol)],
    );

    const motion =
      shape && new MeshMotion(arena, mesh, facets, shape.on(mesh), origin.subarray(0, shape.count));
    this.designMap = new CaseDesignMap(discretization, parameters, motion, origin.length);
    const terms = {
      unknowns: space.unknowns,
      valueCount: space.parameterStart + frame.parameters.length,
      equations: discretization.residual,
      sums: needed.flatMap((sum) => sum.terms),
      sumCount: sums.length,
      local: new Set(needed.flatMap((sum) => (sum.local ? sum.terms : []))),
    };
    this.model = arena.own(
      new FullModel(space, terms, this.designMap, (values) => sums.forEach((sum) => sum.follow?.(values))),
    );
  }

  /** True if a goal depends on a maximum, so that the optimizer sees a stand-in for it. */
  get smoothed(): boolean {
    return this.#needed.some(({ maximum }) => maximum);
  }

  setStrength(strength: number): void {
    this.#strength.value = strength;
    this.model.forget();
  }

  /** Makes the smooth stand-ins of maxima equal the true ones at a configuration. */
  calibrate(at: Configuration, sharpness: number): void {
    if (!this.smoothed) return;
    for (const { maximum } of this.#needed) maximum?.calibrate(this.model.load(at), sharpness);
    this.model.forget();
  }

  /** The inputs of the study's formulas, with true maxima. */
  measure(at: Configuration): number[] {
    const values = this.model.load(at);
    assembleRows(
      this.#sums.flatMap(({ terms, maximum }) => (maximum ? [] : terms)),
      values,
      this.#totals,
    );
    const smooth = this.#finished(this.#totals);
    const measures = this.#sums.map(({ maximum }, row) => maximum?.find(values) ?? smooth[row]);
    return [...measures, ...this.study.parameters.valuesAt(at.variables)];
  }

  /** The goals as the optimizer sees them. */
  goals({ goals, shape, regularization }: DesignSpace): Goals {
    const { parameters } = this.study;
    const [count, shapeCount] = [this.#sums.length, shape?.count ?? 0];
    const needed = this.#sums.flatMap((sum, row) => (this.#needed.includes(sum) ? [row] : []));
    return (sums, variables) => {
      const finished = this.#finished(sums);
      const inputs = [...finished.subarray(0, count), ...parameters.valuesAt(variables)];
      const [values, partials] = [goals.evaluate('values', inputs), goals.evaluate('partials', inputs)];
      const [bySums, byVariables] = [matrix(values.length, count), matrix(values.length, variables.length)];
      for (let goal = 0; goal < values.length; goal++) {
        const own = partials.subarray(goal * inputs.length);
        for (const row of needed) bySums.values[goal * count + row] = own[row] * finished[count + row];
        parameters.varied.forEach((each, j) => {
          byVariables.values[goal * variables.length + shapeCount + j] =
            own[count + parameters.all.indexOf(each)];
        });
      }
      const coefficients = variables.subarray(0, shapeCount);
      values[0] += (regularization / 2) * dot(coefficients, coefficients);
      byVariables.values.set(coefficients.map((value) => regularization * value));
      return { values, bySums, byVariables };
    };
  }

  fields(at: Configuration): NodalField[] {
    return (this.#nodalFields ??= nodalFields(this.discretization))(this.model.load(at));
  }

  /** A first guess here, from a solution on another mesh. */
  interpolate(other: Simulation, at: Configuration): Configuration {
    const state = transferState(other.discretization.space, other.model.load(at), this.discretization.space);
    return { state, variables: at.variables };
  }

  [Symbol.dispose](): void {
    this.discretization[Symbol.dispose]();
  }

  #finished(sums: Float64Array): Float64Array {
    return this.#finish([...sums, ...this.discretization.frame.parameters.map(({ value }) => value)]);
  }
}
