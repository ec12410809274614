/** The optimize job: steps an optimizer, remeshes and sharpens maxima as needed, and reports every iterate. */
import type { Reporter } from '../case/cold-start.ts';
import { spoiledQuality } from '../case/geometry.ts';
import type { Simulation } from '../case/simulation.ts';
import type { DesignSpace, Study } from '../case/study.ts';
import { leastThickness } from '../case/thickness-guards.ts';
import { elementCount } from '../mesh/mesh.ts';
import type { SolvedPoint } from '../optimization/solved-point.ts';
import { madeFeasible } from '../optimization/polish.ts';
import type { Step, Stop } from '../optimization/problem.ts';
import { sqp, type SqpMemory } from '../optimization/sqp.ts';
import { trustRegion, type TrustRegionMemory } from '../optimization/trust-region.ts';
import type { Configuration } from '../solve/model.ts';
import { timed, timesSoFar } from '../solve/stopwatch.ts';
import { DesignRun, sharpnesses, type RunMemory } from './design-run.ts';
import type { Iterate, Job, Outcome, Solution, SolverEvent } from './protocol.ts';

type OptimizerMemory = SqpMemory | TrustRegionMemory;
type OptimizeJob = Extract<Job, { kind: 'optimize' }>;

interface Checkpoint {
  run: RunMemory;
  optimizer?: OptimizerMemory;
}

/** A mesh that is not yet spoiled is replaced below this quality, if the optimizer stalls on it. */
const wornQuality = 0.8;
const defaultIterations = 500;
const feasibility = 1e-6;
const lastStage = 15;
const settledShare = 3e-6;
/** Of all that a run has gained. */
const outgrownShare = 0.05;

export const solutionOf = (simulation: Simulation, at: Configuration): Solution => ({
  fields: simulation.fields(at),
  nodes: simulation.designMap.nodes(at.variables).slice(),
  state: at.state,
});

class Optimization {
  readonly #job: OptimizeJob;
  readonly #run: DesignRun;
  readonly #emit: (event: SolverEvent) => void;
  readonly #seconds: () => number;
  #memory: OptimizerMemory | undefined;
  #iteration: number;
  /** The objective where the sharpest stand-ins of maxima were last fitted. */
  #fitted = NaN;

  constructor(
    job: OptimizeJob,
    run: DesignRun,
    emit: (event: SolverEvent) => void,
    seconds: () => number,
    memory?: OptimizerMemory,
  ) {
    this.#job = job;
    this.#run = run;
    this.#emit = emit;
    this.#seconds = seconds;
    this.#memory = memory;
    this.#iteration = job.resume?.record.iteration ?? -1;
  }

  complete(): Outcome {
    const run = this.#run;
    if (!this.#job.resume) this.#report({ accepted: true, remeshed: false });
    const budget = this.#job.maxIterations ?? defaultIterations;
    const last = this.#iteration + budget;
    const outcome = (stop: Stop | { status: 'budget'; reason: string }): Outcome => ({
      kind: 'optimize',
      ...stop,
      fullSolves: run.fullSolves,
    });

    for (let steps = this.#steps(); this.#iteration < last;) {
      const next = timed(this.#job.method === 'full' ? 'solves' : 'reduced', () => steps.next());
      if (next.done) {
        const stop = next.value;
        if (stop.status !== 'converged' && this.#remeshBelow(wornQuality))
          this.#report({ accepted: true, remeshed: true });
        else if (this.#needsSharpening(stop)) run.sharpen();
        else return outcome(this.#verified(stop));
        steps = this.#steps();
        continue;
      }
      const { point, trustRadius, memory } = next.value;
      [run.point, this.#memory] = [point, memory];
      const model = timed('output', () => this.#describeModel());
      const remeshed = next.value.accepted && this.#remeshBelow(spoiledQuality);
      // Before the report, so that a run that is resumed from it is sharpened too.
      const outgrown = next.value.accepted && this.#hasOutgrown(memory);
      if (outgrown) run.sharpen();
      // Steps follow curved constraints only nearly, and a design that is off them would not count as the best.
      const restored = this.#iteration + 1 === last && this.#restore(memory);
      const accepted = next.value.accepted || restored;
      // The sample and basis belong to the old mesh.
      this.#report({ accepted, trustRadius, remeshed }, remeshed ? { record: model.record } : model);
      if (remeshed || outgrown) steps = this.#steps();
    }
    const reason = `The limit of ${budget} iteration${budget === 1 ? '' : 's'} was reached. Resume the run to go on.`;
    return outcome({ status: 'budget', reason });
  }

  #steps(): Generator<Step<SolvedPoint, OptimizerMemory>, Stop> {
    const { problem, point } = this.#run;
    return this.#job.method === 'full'
      ? sqp(problem, point, this.#memory as SqpMemory | undefined)
      : trustRegion(problem, point, this.#memory as TrustRegionMemory | undefined);
  }

  #restore(memory: OptimizerMemory): boolean {
    const run = this.#run;
    run.problem.setAside();
    const restored = madeFeasible(run.problem, run.point, memory);
    if (restored) [run.point, this.#memory] = [restored.point, restored.memory];
    return restored !== undefined;
  }

  #remeshBelow(quality: number): boolean {
    const run = this.#run;
    if (
      this.#job.case.mesh?.remesh === false ||
      run.simulation.designMap.quality(run.point.variables) >= quality
    )
      return false;
    if (!run.remesh()) return false;
    this.#emit({ kind: 'mesh', mesh: run.simulation.mesh });
    return true;
  }

  /** Whether the last steps gained too little to be worth taking on so blunt a stand-in. */
  #hasOutgrown({ progress: { recent, lowest, highest } }: OptimizerMemory): boolean {
    const run = this.#run;
    const before = recent.at(this.#job.method === 'full' ? -5 : -2);
    if (!run.simulation.smoothed || run.memory.stage >= sharpnesses.length - 1 || !before) return false;
    return Math.abs(run.point.values[0] - before[0]) < outgrownShare * (highest - lowest);
  }

  #needsSharpening({ status }: Stop): boolean {
    const run = this.#run;
    const { stage } = run.memory;
    if (!run.simulation.smoothed || stage >= lastStage) return false;
    if (stage < sharpnesses.length - 1) return true;
    if (status === 'infeasible') return false;
    // The optimum depends a little on where the stand-ins were fitted, until that is at the optimum itself.
    const { objective, violation } = run.assess();
    const moved = !(Math.abs(objective - this.#fitted) <= settledShare * Math.abs(objective));
    this.#fitted = objective;
    return violation > feasibility / 2 || (moved && status === 'converged');
  }

  /** The optimizer judges stand-ins of maxima; the status is that of the true ones. */
  #verified(stop: Stop): Stop {
    const { design, point, problem } = this.#run;
    design.goals.labels.forEach(({ guard }, k) => {
      if (!guard || point.values[k] < -1e-3 * problem.constraints[k - 1].magnitude) return;
      const message = `In places the section is down to ${100 * leastThickness}% of its starting thickness, the least allowed. Constrain it to what you can build.`;
      this.#emit({ kind: 'notice', message });
    });
    const { violation } = this.#run.assess();
    if (stop.status !== 'converged' || violation <= feasibility) return stop;
    const reason = `A constraint on a maximum is still violated by ${violation.toExponential(1)} of its size.`;
    return { status: 'infeasible', reason };
  }

  #describeModel(): ModelReport {
    const { problem, reducer, simulation } = this.#run;
    const { reduction } = problem;
    if (!reduction) return {};
    const { sample, model, projection } = reduction;
    const sampledFraction = sample ? sample.elements.length / elementCount(simulation.mesh) : 1;
    const record = {
      model: sample ? 'eqp' : 'rom',
      basisSize: model.unknowns,
      sampledFraction,
      projection,
    } as const;
    return { record, basis: this.#job.recordsOnly ? undefined : reducer?.basis.changes(), sample };
  }

  #report(step: StepReport, model: ModelReport = {}): void {
    timed('output', () => this.#emit({ kind: 'iterate', iterate: this.#iterate(step, model) }));
  }

  #iterate(step: StepReport, model: ModelReport): Iterate {
    const run = this.#run;
    const checkpoint: Checkpoint = { run: run.memory, optimizer: this.#memory };
    const solution =
      step.accepted && !this.#job.recordsOnly ? solutionOf(run.simulation, run.point) : undefined;
    const record = {
      iteration: ++this.#iteration,
      ...run.assess(),
      fullSolves: run.fullSolves,
      ...(model.record ?? ({ model: 'full', basisSize: 0, sampledFraction: 1 } as const)),
      ...step,
      seconds: this.#seconds(),
      times: timesSoFar(),
    };
    const basis = model.basis ?? (step.remeshed && run.reducer ? { kept: 0, added: [] } : undefined);
    return { record, solution, basis, sample: model.sample, checkpoint: JSON.stringify(checkpoint) };
  }
}

type StepReport = Pick<Iterate['record'], 'accepted' | 'remeshed' | 'trustRadius'>;

interface ModelReport extends Pick<Iterate, 'basis' | 'sample'> {
  record?: Pick<Iterate['record'], 'model' | 'basisSize' | 'sampledFraction' | 'projection'>;
}

export function optimize(
  job: OptimizeJob,
  study: Study,
  design: DesignSpace,
  context: { reporter: Reporter; emit: (event: SolverEvent) => void; seconds: () => number },
): Outcome {
  const { resume, method } = job;
  const checkpoint = resume && (JSON.parse(resume.checkpoint) as Checkpoint);
  using run = new DesignRun(
    study,
    design,
    method,
    context.reporter,
    resume && checkpoint && { ...resume, memory: checkpoint.run },
  );
  const { mesh } = run.simulation;
  if (!resume && mesh !== study.startMesh) context.emit({ kind: 'mesh', mesh });
  return new Optimization(job, run, context.emit, context.seconds, checkpoint?.optimizer).complete();
}
