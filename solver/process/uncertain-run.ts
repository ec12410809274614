/** A design run under uncertainty. */
import type { Reporter } from '../case/cold-start.ts';
import type { Calibration } from '../case/simulation.ts';
import type { Study } from '../case/study.ts';
import { UncertainGoals } from '../case/uncertain-goals.ts';
import type { Uncertainty } from '../case/uncertainty.ts';
import { InputError } from '../errors.ts';
import { elementCount, type Mesh } from '../mesh/mesh.ts';
import type { Grid } from '../optimization/sparse-grid.ts';
import type { Ensemble, UncertainProblem } from '../optimization/uncertain-problem.ts';
import { assessment, checkFinite, constraintMagnitudes } from './assessment.ts';
import { beginning, noteGuards, remeshed, solutionOf, type RunMemory } from './design-run.ts';
import type { Method, ResumePoint, Solution } from './protocol.ts';
import type { Assessment, ModelReport, Run } from './run.ts';
import { UncertainModel, type UncertainSetting } from './uncertain-model.ts';
import { noteGridError, unsolvedAt } from './uncertain-outputs.ts';

/** Part of a checkpoint, and so of the project format. */
export interface UncertainMemory extends RunMemory {
  grid: Grid;
  demand: number;
  calibrations: [node: string, Calibration][];
}

export class UncertainRun implements Run<Ensemble>, Disposable {
  readonly goals: UncertainGoals;
  model: UncertainModel;
  point: Ensemble;
  fullSolves: number;
  readonly #setting: UncertainSetting;
  readonly #reporter: Reporter;
  #started: boolean;

  /** `study` is that of the uncertainty's case. Solves the starting design on a grid, or takes up a stored one. */
  constructor(
    study: Study,
    uncertainty: Uncertainty,
    method: Method,
    reporter: Reporter,
    stored?: ResumePoint & { memory: UncertainMemory },
  ) {
    const { length } = uncertainty.designOf(study.start);
    if (length === 0)
      throw new InputError('Nothing may change. Give a "shape" or "vary", or "fields".', ['design']);
    const { projection, trustRegion } = study.case.design ?? {};
    if (method !== 'full' && (projection === 'least-squares' || trustRegion === 'residual'))
      reporter.notice('Under uncertainty the projection is always Galerkin, and the trust region a box.');
    const goals = (this.goals = new UncertainGoals(study));
    const variables = [...(stored?.record.variables ?? []), ...study.start.subarray(length)];
    const { first, memory } = beginning(
      study,
      goals.formulas,
      reporter,
      stored && { ...stored, record: { ...stored.record, variables } },
    );
    this.fullSolves = first.solves;
    this.#reporter = reporter;
    this.#started = stored !== undefined;
    this.#setting = {
      uncertainty,
      goals,
      method,
      memory,
      onSolve: (): void => {
        this.fullSolves++;
        reporter.solving?.();
      },
      monitor: (correction): void => reporter.progress(`Full solve ${this.fullSolves}`, correction),
    };
    const { problem, grids, reduced, calibrations } = (this.model = new UncertainModel(this.#setting, first));
    try {
      if (stored) {
        reduced?.basis.restore(stored.basis, memory.correlation);
        for (const [node, calibration] of stored.memory.calibrations) calibrations.set(node, calibration);
        problem.demand = stored.memory.demand;
      }
      const point = problem.begin(first.at, stored?.memory.grid ?? grids.first, !stored);
      if (!point) throw unsolvedAt(uncertainty, study, (problem.failed ?? first.at).variables);
      this.point = point;
      checkFinite(goals.formulas, point);
      const space = { goals: goals.formulas, spans: problem.spans };
      if (!stored) memory.magnitudes = constraintMagnitudes(space, this.model.measure(point).sides, point);
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }

  get problem(): UncertainProblem {
    return this.model.problem;
  }

  get memory(): UncertainMemory {
    const { reduced, problem, calibrations } = this.model;
    return {
      ...this.#setting.memory,
      correlation: reduced?.basis.correlation ?? [],
      grid: this.point.grid,
      demand: problem.demand,
      calibrations: [...calibrations],
    };
  }

  assess(): Assessment {
    const { values, sides, outputs } = this.model.measure(this.point);
    return {
      ...assessment(this.goals.formulas, values, sides, this.#setting.memory.magnitudes),
      outputs,
      variables: [...this.point.variables],
    };
  }

  solution(): Solution {
    const [nominal] = this.point.nodes.values();
    return solutionOf(this.model.simulation, nominal);
  }

  describeModel(withBasis: boolean): ModelReport {
    const [{ nodes, rule }, { reduced, simulation }, started] = [this.point, this.model, this.#started];
    const solved = [...rule.keys()].filter((node) => nodes.get(node)?.solved).length;
    const grid = { nodes: rule.size, solved, error: this.problem.errorOf(this.point) };
    const basis = withBasis ? reduced?.basis.changes() : undefined;
    this.#started = true;
    if (!reduced || !started)
      return { record: { model: 'full', basisSize: 0, sampledFraction: 1, grid }, basis };
    const { sample } = reduced;
    const record = {
      model: sample ? 'eqp' : 'rom',
      basisSize: reduced.basis.size,
      sampledFraction: sample ? sample.elements.length / elementCount(simulation.mesh) : 1,
      projection: 'galerkin',
      grid,
    } as const;
    return { record, basis, sample };
  }

  get smoothing(): Run['smoothing'] {
    const { memory } = this.#setting;
    const sharpen = (): void => {
      memory.stage++;
      this.model.calibrations.clear();
      this.point = this.problem.restated(this.point);
    };
    return this.model.simulation.smoothed ? { stage: memory.stage, sharpen } : undefined;
  }

  verify(): boolean {
    const { problem, simulation } = this.model;
    const exact = problem.verified(this.point);
    if (!exact && problem.failed)
      throw unsolvedAt(this.#setting.uncertainty, simulation.study, problem.failed.variables);
    this.point = exact ?? this.point;
    return exact !== undefined;
  }

  remeshBelow(quality: number): Mesh | undefined {
    const [[at], { memory }] = [this.point.nodes.values(), this.#setting];
    const next = remeshed(
      { simulation: this.model.simulation, at },
      quality,
      this.#reporter,
      () => void this.fullSolves++,
    );
    if (!next) return undefined;
    this.fullSolves += next.solves - 1;
    const model = new UncertainModel(this.#setting, next);
    model.problem.demand = this.problem.demand;
    const point = model.problem.begin(next.at, this.point.grid, false);
    (point ? this.model : model)[Symbol.dispose]();
    if (!point) {
      this.#reporter.notice(
        'The changed shape could not be solved on a new mesh for all values of the parameters.',
      );
      return undefined;
    }
    [this.model, this.point, memory.origin] = [model, point, [...at.variables]];
    return next.simulation.mesh;
  }

  conclude(): void {
    noteGridError(this.model.grids, this.problem.errorOf(this.point), this.#reporter);
    noteGuards(this.goals.formulas, this, this.#reporter);
  }

  [Symbol.dispose](): void {
    this.model[Symbol.dispose]();
  }
}
