/** A design run, steady or in time, as one over thousands of coefficients. */
import { solveCold, type Reporter } from '../case/cold-start.ts';
import { inverseMetric } from '../case/field-metric.ts';
import { Simulation } from '../case/simulation.ts';
import { Study } from '../case/study.ts';
import { ComputationError, InputError } from '../errors.ts';
import { Arena } from '../linalg/heap.ts';
import { limitedMemory, type InverseMetric, type LimitedMemory } from '../optimization/limited-memory.ts';
import type { Point, Step, Stop } from '../optimization/problem.ts';
import { packState } from './packed-state.ts';
import type { Solution } from './protocol.ts';
import type { Assessment, Run } from './run.ts';

export type SimulatedRun<P extends Point = Point> = Run<P> & Disposable & { readonly simulation: Simulation };

/** The optimum of a linear-quadratic problem, from one solve of its optimality system. Undefined for any other. */
function solvedAtOnce(study: Study, reporter: Reporter): Float64Array | undefined {
  const { fields, start } = study;
  if (study.case.time || !fields.nodal || start.length > fields.count) return undefined;
  try {
    const joint = new Study(study.case, 'train', reporter.notice, study);
    using simulation = new Simulation(joint, study.startMesh, {
      origin: joint.start,
      notice: reporter.notice,
      bare: true,
    });
    if (!simulation.physics.linear) return undefined;
    reporter.solving?.();
    const { state } = solveCold(simulation, reporter);
    const { space } = simulation.instances[0].discretization;
    const variables = new Float64Array(fields.count);
    for (const { name, basis, first } of fields.all) {
      const positions = space.positions(name, 0);
      basis.stencils(study.startMesh).forEach((stencil, node) => {
        for (const [coefficient] of stencil) variables[first + coefficient] = state[positions[node]];
      });
    }
    return variables;
  } catch (error) {
    if (error instanceof InputError || error instanceof ComputationError) return undefined;
    throw error;
  }
}

export class FieldRun<P extends Point> implements Run<P>, Disposable {
  readonly #arena = new Arena();
  readonly #inner: SimulatedRun<P>;
  readonly #reporter: Reporter;
  #metric?: InverseMetric;
  /** Those that the inner run knows nothing of. */
  #otherSolves: number;

  constructor(inner: SimulatedRun<P>, reporter: Reporter, earlierSolves = 0) {
    this.#inner = this.#arena.own(inner);
    this.#reporter = reporter;
    this.#otherSolves = earlierSolves;
  }

  get problem(): Run<P>['problem'] {
    return this.#inner.problem;
  }

  get point(): P {
    return this.#inner.point;
  }

  set point(point: P) {
    this.#inner.point = point;
  }

  get fullSolves(): number {
    return this.#inner.fullSolves + this.#otherSolves;
  }

  /** Its mesh is never replaced, so the origin is the study's start. */
  get memory(): unknown {
    return { ...(this.#inner.memory as object), origin: [] };
  }

  get smoothing(): Run['smoothing'] {
    return this.#inner.smoothing;
  }

  assess(): Assessment {
    const { variables, ...rest } = this.#inner.assess();
    const { shape, fields } = this.#inner.simulation.study;
    return { ...rest, variables: variables.toSpliced(shape?.count ?? 0, fields.count) };
  }

  solution(): Solution {
    const solution = this.#inner.solution();
    return { ...solution, state: packState({ state: solution.state, variables: this.point.variables }) };
  }

  steps(memory: unknown): Generator<Step<P, LimitedMemory>, Stop> {
    const { simulation } = this.#inner;
    const stored = memory as LimitedMemory | undefined;
    this.#metric ??= inverseMetric(
      this.#arena,
      simulation,
      stored?.size ?? (Math.abs(this.point.values[0]) || 1),
    );
    const solving = (): void => {
      this.#otherSolves++;
      this.#reporter.solving?.();
    };
    return limitedMemory(this.problem, this.point, this.#metric, stored && { ...stored, recent: [] }, () =>
      solvedAtOnce(simulation.study, { ...this.#reporter, solving }),
    );
  }

  conclude(): void {
    this.#inner.conclude?.();
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }
}
