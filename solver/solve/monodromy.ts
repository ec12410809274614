/** The exact derivative of a period's end by its start, and its transpose (Zahr 2016, appendix D). */
import { axpy, scale } from '../linalg/vector.ts';
import { clockLength } from './clock.ts';
import type { Reversible } from './model.ts';
import { packed, type Period } from './period.ts';
import { StageMatrices, type Operator } from './stage-matrices.ts';
import { clocked, knownParts, levelsOf, offsetOf, type Levels } from './stepper.ts';
import { solveBackward } from './time-adjoint.ts';

interface LinearStage {
  /** Stands for the stage in the adjoint's configurations. */
  readonly state: Float64Array;
  readonly rate: number;
  /** At plus and minus the rate. */
  readonly masses: Operator[];
  /** Absent in step 0, whose states are given. */
  readonly inverse?: Operator;
}

export class Monodromy implements Disposable {
  readonly period: Period;
  readonly #matrices: StageMatrices;
  readonly #stages: LinearStage[][];
  readonly #onSweep: () => void;

  /** `onSweep` hears of each linearized period. `spare` is what must stay free of the heap, in bytes. */
  constructor(period: Period, onSweep: () => void, spare?: number) {
    const { course, stages, states } = period;
    const matrices = (this.#matrices = new StageMatrices(course.model, spare));
    this.period = period;
    this.#onSweep = onSweep;
    this.#stages = stages.map((own, step) =>
      own.map((stage, i) => {
        const [at, state] = [clocked(course, stage), states[step][i]];
        return {
          state: state.subarray(),
          rate: stage.rate,
          masses: [1, -1]
            .slice(0, course.order)
            .map((multiple) => matrices.mass(at(state, multiple, 0), multiple)),
          inverse: step > 0 ? matrices.inverse(at(state, 1, 1)) : undefined,
        };
      }),
    );
  }

  forward(start: Float64Array): Float64Array {
    const { course, stages } = this.period;
    const [{ order }, { unknowns }] = [course, course.model];
    const end = new Float64Array(start.length);
    let ledger: Levels[] = [[], []];
    stages.forEach((own, step) => {
      own.forEach((stage, i) => {
        const { masses, inverse } = this.#stages[step][i];
        const known = knownParts(order, stage, ledger);
        const state = inverse?.(offsetOf(stage, known, unknowns), false) ?? start.slice(0, unknowns);
        if (inverse) scale(-1, state);
        else if (order === 2) axpy(stage.fraction, start.subarray(unknowns), state);
        ledger.push(
          levelsOf(
            stage,
            masses.map((mass) => mass(state, false)),
            known,
          ),
        );
        this.period.close(step, i, state, end);
      });
      ledger = [ledger[1], ledger[ledger.length - 1]];
    });
    this.#onSweep();
    return end;
  }

  /** The adjoint of any trajectory, on a model that is these matrices. */
  backward(byEnd: Float64Array): Float64Array {
    const { course, grid } = this.period;
    const byState = new Map(this.#stages.flat().map((stage) => [stage.state, stage]));
    const [none, byVariables] = [new Float64Array(0), new Float64Array(clockLength)];
    const model: Pick<Reversible, 'unknowns' | 'pullBack' | 'solveAdjoint'> = {
      unknowns: course.model.unknowns,
      pullBack({ state, variables: [, rate, share] }, { rows }) {
        const own = share === 0 && byState.get(state);
        return {
          byVariables,
          byState: own && rows ? own.masses[Number(rate * own.rate < 0)](rows, true) : none,
        };
      },
      solveAdjoint({ state }, rightSide) {
        rightSide.set(byState.get(state)?.inverse?.(rightSide, true) ?? none);
        return true;
      },
    };
    const steps = this.#stages.map((own, step) => ({ step, states: own.map(({ state }) => state) }));
    const [{ state, velocity }] = solveBackward(
      { ...course, inertial: false, openingInertia: undefined, variablesAt: () => none },
      grid,
      { backward: () => steps.toReversed() },
      {
        count: 1,
        sumCount: 0,
        bySums: () => [],
        byState: (_, step, stage) => this.period.byState(step, stage, byEnd),
        collect: () => undefined,
      },
      model,
    );
    this.#onSweep();
    return packed(state, course.order === 2 ? velocity : undefined, 1 / course.end);
  }

  [Symbol.dispose](): void {
    this.#matrices[Symbol.dispose]();
  }
}
