/** A design run of a case in time: each design is one trajectory, and its gradients one sweep backward. */
import type { Reporter } from '../case/cold-start.ts';
import { Simulation } from '../case/simulation.ts';
import { designOf, type DesignSpace, type Study } from '../case/study.ts';
import { Transient, type Measured, type Passage } from '../case/transient.ts';
import { ComputationError, InputError } from '../errors.ts';
import { axpy, dot } from '../linalg/vector.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Point, Problem, SurrogateProblem } from '../optimization/problem.ts';
import { clockLength, withClock } from '../solve/clock.ts';
import { timed } from '../solve/stopwatch.ts';
import { assessment, constraintMagnitudes } from './assessment.ts';
import { sharpnesses, solutionOf, type RunMemory } from './design-run.ts';
import { storedMemory } from './optimize.ts';
import type { Method, ResumePoint, Solution } from './protocol.ts';
import type { Assessment, ModelReport, Run } from './run.ts';
import { TimeSurrogates, type Standing } from './time-surrogates.ts';

/** Part of a checkpoint, and so of the project format. */
interface TimeMemory extends Standing, Pick<RunMemory, 'initial' | 'magnitudes' | 'stage'> {
  /** The shape that the present mesh was made for, if that is not the start's. */
  origin: number[];
  /** The steps that the tolerance chose for the start. All designs take them, which keeps the goals smooth. */
  grid?: readonly number[];
  /** Of the stand-ins of maxima in space, and what makes the inputs true where those were fitted. */
  steepness: number[];
  shifts: number[];
}

interface TimePoint<Own = Passage> extends Point {
  readonly passage: Own;
}

/** What differentiates a trajectory. */
interface Sweeper<Own> {
  gradients(passage: Own, byInputs: readonly Float64Array[]): Float64Array[];
}

const atStart = (variables: Float64Array): Float64Array =>
  withClock(variables, { time: 0, rate: 0, share: 1 });

/** The result of `work`, or the reason why a design has none. */
function attempt<Value>(work: () => Value): Value | Error {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || error instanceof ComputationError) return error;
    throw error;
  }
}

export class TimeRun implements Run<TimePoint>, Disposable {
  readonly problem: Problem<TimePoint> | SurrogateProblem<TimePoint>;
  readonly memory: TimeMemory;
  transient: Transient;
  point: TimePoint;
  fullSolves: number;
  readonly #study: Study;
  readonly #design: DesignSpace;
  readonly #reporter: Reporter;
  /** Those of the present mesh. */
  #surrogates?: TimeSurrogates;

  /** Solves the starting design, or a stored one again. */
  constructor(study: Study, reporter: Reporter, resume?: ResumePoint, method: Method = 'full') {
    const design = (this.#design = designOf(study));
    const { goals } = design;
    const stored = resume && (storedMemory(resume) as TimeMemory);
    const fresh: TimeMemory = {
      origin: [],
      initial: [],
      magnitudes: [],
      stage: 0,
      steepness: [],
      shifts: [],
    };
    const memory = (this.memory = stored ?? fresh);
    this.#study = study;
    this.#reporter = reporter;
    this.fullSolves = resume?.record.fullSolves ?? 0;
    const variables = resume ? atStart(Float64Array.from(resume.record.variables)) : study.start;
    if (variables.length !== study.start.length)
      throw new InputError('The stored run does not fit its case, so it cannot go on. Start a new one.');
    if (!stored && goals.usesInitial && study.start.some((value, i) => value !== study.written[i])) {
      this.transient = this.#transientOn(study.mesh(study.written), study.written);
      memory.initial = this.#solve(study.written).history.inputs();
      this[Symbol.dispose]();
    }
    this.transient = this.#transientOn(
      resume?.mesh ?? study.startMesh,
      study.start.map((value, i) => memory.origin[i] ?? value),
    );
    if (method !== 'full') this.#surrogates = new TimeSurrogates(this.transient, method, memory);
    const passage = this.#solve(variables);
    if (memory.initial.length === 0) memory.initial = passage.history.inputs();
    if (passage.course.tolerance) memory.grid ??= passage.history.grid;
    goals.start(memory.initial);
    this.point = this.#pointOf(stored ? passage : this.#fitted(passage));
    const undefinedGoal = this.point.values.findIndex((value) => !Number.isFinite(value));
    if (undefinedGoal >= 0)
      throw new InputError(
        'This is not a finite number for the starting design.',
        goals.labels[undefinedGoal].path,
      );
    if (!stored)
      memory.magnitudes = constraintMagnitudes(design, goals.evaluate('sides', memory.initial), this.point);

    const [lower, upper, spans] = [design.lower, design.upper, design.spans].map((own) =>
      own.subarray(0, -clockLength),
    );
    const problem: Problem<TimePoint> = {
      lower,
      upper,
      spans,
      constraints: goals.constraints.map(({ kind }, i) => ({ kind, magnitude: memory.magnitudes[i] })),
      evaluate: (given) => this.#tried(given, (own) => this.#pointOf(this.#solve(own))),
    };
    this.problem = method === 'full' ? problem : this.#withSurrogates(problem);
  }

  get obstacle(): string | undefined {
    return this.#surrogates?.obstacle;
  }

  describeModel(): ModelReport {
    return this.#surrogates?.describe() ?? {};
  }

  get simulation(): Simulation {
    return this.transient.simulation;
  }

  assess(): Assessment {
    const { goals } = this.#design;
    const { passage, variables } = this.point;
    const inputs = passage.history.inputs();
    const values = this.#values(inputs, variables);
    return {
      ...assessment(goals, values, goals.evaluate('sides', inputs), this.memory.magnitudes),
      outputs: this.#study.outputs.values(inputs),
      variables: Array.from(variables),
    };
  }

  solution(): Solution {
    return solutionOf(this.transient.simulation, this.point.passage.last);
  }

  get smoothing(): Run['smoothing'] {
    const sharpen = (): void => {
      this.memory.stage++;
      this.point = this.#pointOf(this.#fitted(this.point.passage));
    };
    return this.transient.maxima.length > 0 ? { stage: this.memory.stage, sharpen } : undefined;
  }

  remeshBelow(quality: number): Mesh | undefined {
    const [old, surrogates, { variables }] = [this.transient, this.#surrogates, this.point.passage];
    if (!this.#study.geometry.remeshes || old.simulation.designMap.quality(variables) >= quality)
      return undefined;
    this.#reporter.progress('Remeshing');
    const point = attempt(() => {
      this.transient = this.#transientOn(this.#study.mesh(variables), variables);
      this.#surrogates = surrogates?.on(this.transient);
      return this.#pointOf(this.#fitted(this.#solve(variables)));
    });
    if (point instanceof Error) {
      this.#reporter.notice(`The changed shape could not be meshed and solved anew: ${point.message}`);
      if (this.transient !== old) this[Symbol.dispose]();
      [this.transient, this.#surrogates] = [old, surrogates];
      return undefined;
    }
    surrogates?.[Symbol.dispose]();
    old.simulation[Symbol.dispose]();
    [this.point, this.memory.origin] = [point, [...variables.subarray(0, this.#study.shape?.count)]];
    return this.transient.simulation.mesh;
  }

  [Symbol.dispose](): void {
    this.#surrogates?.[Symbol.dispose]();
    this.transient.simulation[Symbol.dispose]();
  }

  #withSurrogates(problem: Problem<TimePoint>): SurrogateProblem<TimePoint> {
    return {
      ...problem,
      approximate: ({ passage }, demand) =>
        this.#surrogates?.approximate(passage, demand, (given, reduced) =>
          this.#tried(given, (own) => {
            const point = this.#pointAlong(reduced.solve(own), reduced);
            // A failure of the adjoint must count against the design, and not end the run.
            point.gradients();
            return point;
          }),
        ) ?? { evaluate: () => undefined },
      judged: (led, error) => this.#surrogates?.judged(led, error),
      setAside: () => this.#surrogates?.setAside(),
    };
  }

  #tried<Own extends Point>(given: Float64Array, pointAt: (variables: Float64Array) => Own): Own | undefined {
    const variables = atStart(given);
    if (!this.simulation.model.design.admits(variables)) return undefined;
    const point = attempt(() => pointAt(variables));
    return point instanceof Error || !point.values.every(Number.isFinite) ? undefined : point;
  }

  #transientOn(mesh: Mesh, origin: Float64Array): Transient {
    const { notice } = this.#reporter;
    return new Transient(new Simulation(this.#study, mesh, { origin, notice }), this.#reporter);
  }

  #solve(variables: Float64Array): Passage {
    this.#reporter.solving?.();
    this.#reporter.progress(`Full solve ${++this.fullSolves}`);
    const onStep = this.#surrogates?.reducer?.watcher();
    return timed('solves', () => this.transient.solve(variables, { ...this.memory, onStep }));
  }

  /** The same design with stand-ins of maxima that give the true inputs there. */
  #fitted(passage: Passage): Passage {
    const [{ maxima }, { memory }] = [this.transient, this];
    if (maxima.length === 0) return passage;
    memory.steepness = maxima.map(({ input }) => {
      const peaks = passage.history.measures.map((stages) => stages[stages.length - 1][input]);
      const [least, most] = [Math.min, Math.max].map((pick) => peaks.reduce((a, b) => pick(a, b)));
      const sharpness = sharpnesses[Math.min(memory.stage, sharpnesses.length - 1)];
      return sharpness / (Math.max(most - least, 0.1 * Math.abs(most)) || 1);
    });
    const fitted = this.#solve(passage.variables);
    const smooth = fitted.smooth.inputs();
    memory.shifts = fitted.history.inputs().map((value, i) => value - smooth[i] || 0);
    return fitted;
  }

  #values(inputs: readonly number[], variables: Float64Array): Float64Array {
    const { goals, regularization } = this.#design;
    const shape = variables.subarray(0, this.#study.shape?.count ?? 0);
    const values = goals.evaluate('values', inputs);
    values[0] += (regularization / 2) * dot(shape, shape);
    return values;
  }

  #pointOf(passage: Passage): TimePoint {
    const [{ transient }, surrogates] = [this, this.#surrogates];
    return this.#pointAlong(passage, {
      gradients: (own, byInputs) =>
        timed('adjoints', () => (surrogates?.reducer ?? transient).gradients(own, byInputs)),
    });
  }

  #pointAlong<Own extends Passage<Measured>>(passage: Own, sweeper: Sweeper<Own>): TimePoint<Own> {
    const { goals, regularization } = this.#design;
    const inputs = passage.smooth.inputs().map((value, i) => value + (this.memory.shifts[i] ?? 0));
    const variables = passage.variables.subarray(0, -clockLength);
    const values = this.#values(inputs, variables);
    let known: Float64Array[] | undefined;
    const differentiate = (): Float64Array[] => {
      const partials = goals.evaluate('partials', inputs);
      const byInputs = Array.from(values, (_, k) =>
        partials.subarray(k * inputs.length, (k + 1) * inputs.length),
      );
      const gradients = sweeper.gradients(passage, byInputs);
      axpy(regularization, variables.subarray(0, this.#study.shape?.count ?? 0), gradients[0]);
      return gradients;
    };
    return { variables, values, passage, gradients: () => (known ??= differentiate()) };
  }
}
