/** An uncertain design on one mesh: the problem that the optimizers see, and the values that the user does. */
import type { Solved } from '../case/first-solution.ts';
import type { Calibration, Simulation } from '../case/simulation.ts';
import { designOf } from '../case/study.ts';
import type { UncertainGoals } from '../case/uncertain-goals.ts';
import type { Uncertainty } from '../case/uncertainty.ts';
import { Arena } from '../linalg/heap.ts';
import type { NodeSetup } from '../optimization/full-nodes.ts';
import type { GridSetup } from '../optimization/grid-refinement.ts';
import { momentsOf, type ValuesAt } from '../optimization/moments.ts';
import { ReducedNodes } from '../optimization/reduced-nodes.ts';
import type { Grid } from '../optimization/sparse-grid.ts';
import { UncertainProblem, type Ensemble } from '../optimization/uncertain-problem.ts';
import { timeMethods } from '../solve/stopwatch.ts';
import { sharpnesses, type RunMemory } from './design-run.ts';
import type { Method } from './protocol.ts';
import { fieldSizes, reducerOptions } from './reduced-setup.ts';
import { outputsWithMoments } from './uncertain-outputs.ts';

/** What is the same on every mesh. */
export interface UncertainSetting extends Pick<NodeSetup, 'onSolve' | 'monitor'> {
  readonly uncertainty: Uncertainty;
  readonly goals: UncertainGoals;
  readonly method: Method;
  readonly memory: RunMemory;
}

export class UncertainModel implements Disposable {
  readonly simulation: Simulation;
  readonly problem: UncertainProblem;
  readonly reduced: ReducedNodes | undefined;
  readonly grids: GridSetup & { first: Grid };
  /** Of the stand-ins of maxima, by node. */
  readonly calibrations = new Map<string, Calibration>();
  readonly #arena = new Arena();
  readonly #setting: UncertainSetting;

  /** It owns the simulation from here on, also if it throws. */
  constructor(setting: UncertainSetting, { simulation, at }: Solved) {
    const [{ uncertainty, goals, method, memory }, { study, model }] = [setting, simulation];
    this.simulation = this.#arena.own(simulation);
    this.#setting = setting;
    try {
      this.grids = uncertainty.grids(model.unknowns);
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
    const space = designOf(study);
    const nodes = this.#nodeSetup(space.regularization);
    if (method !== 'full') {
      if (memory.units.length === 0) memory.units = fieldSizes(model, at);
      const options = { goals: goals.nominalCount, ...reducerOptions(simulation, at, method, memory.units) };
      this.reduced = this.#arena.own(new ReducedNodes(nodes, at, options));
      timeMethods('basis', this.reduced, 'learn', 'surrogates');
    }
    const [lower, upper, spans] = [space.lower, space.upper, space.spans].map((each) =>
      uncertainty.designOf(each),
    );
    const { nominal } = uncertainty;
    const blend = (given: readonly number[]): ReturnType<UncertainGoals['blend']> =>
      goals.blend(given, this.calibrations.get(nominal)?.formulas);
    this.problem = new UncertainProblem({
      ...nodes,
      ...this.grids,
      lower,
      upper,
      spans,
      constraints: goals.formulas.constraints.map(({ kind }, i) => ({
        kind,
        // The magnitudes are known only once the first design is.
        get magnitude(): number {
          return memory.magnitudes[i];
        },
      })),
      blend: { nominal, statistics: goals.statistics, spans, goals: blend },
      place: uncertainty.place.bind(uncertainty, study),
      reduced: this.reduced,
    });
  }

  /** With true maxima: the goals with their regularization, the sides of the constraints, and the outputs. */
  measure({ nodes, rule }: Ensemble): {
    values: Float64Array;
    sides: Float64Array;
    outputs: Record<string, number>;
  } {
    const [{ goals, uncertainty }, { outputs }] = [this.#setting, this.simulation.study];
    const measured = new Map(nodes.entries().map(([node, at]) => [node, this.simulation.measure(at)]));
    const mapped = (valuesOf: (inputs: number[]) => ArrayLike<number>): ValuesAt => {
      const values = new Map(measured.entries().map(([node, inputs]) => [node, valuesOf(inputs)]));
      return (node) => values.get(node) ?? [];
    };
    const operands = mapped((own) => goals.scattered.evaluate('values', own));
    const inputs = [
      ...(measured.get(uncertainty.nominal) ?? []),
      ...goals.statistics.map(({ kind, row }) => momentsOf(rule, operands, row)[kind]),
    ];
    const values = goals.formulas.evaluate('values', inputs);
    values[0] += nodes.get(uncertainty.nominal)?.point.values[0] ?? 0;
    const named = mapped((own) => Object.values(outputs.values(own)));
    return {
      values,
      sides: goals.formulas.evaluate('sides', inputs),
      outputs: outputsWithMoments(outputs.names, rule, named, uncertainty.nominal),
    };
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }

  #nodeSetup(regularization: number): NodeSetup {
    const [{ simulation, calibrations }, { goals, uncertainty, memory, onSolve, monitor }] = [
      this,
      this.#setting,
    ];
    const [nominal, scattered] = [
      simulation.goals(goals.nominal, regularization),
      simulation.goals(goals.scattered),
    ];
    timeMethods('adjoints', simulation.model, 'derivatives', 'solveAdjoint', 'sensitivities');
    return {
      model: simulation.model,
      goalsAt: (node) => (node === uncertainty.nominal ? nominal : scattered),
      attune: (node, at): void => {
        if (!simulation.smoothed) return;
        const known = calibrations.get(node);
        if (known) simulation.calibration = known;
        else if (at) simulation.calibrate(at, sharpnesses[Math.min(memory.stage, sharpnesses.length - 1)]);
        calibrations.set(node, simulation.calibration);
      },
      onSolve,
      monitor,
    };
  }
}
