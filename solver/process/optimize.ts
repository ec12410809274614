/** The optimize job: steps an optimizer, remeshes and sharpens maxima as needed, and reports every iterate. */
import { spoiledQuality } from '../case/geometry.ts';
import type { DesignSpace, Study } from '../case/study.ts';
import { madeFeasible } from '../optimization/polish.ts';
import type { Point, Step, Stop } from '../optimization/problem.ts';
import { sqp, type SqpMemory } from '../optimization/sqp.ts';
import { handedOver, trustRegion, type TrustRegionMemory } from '../optimization/trust-region.ts';
import { timed, timesSoFar } from '../solve/stopwatch.ts';
import { DesignRun, sharpnesses, type RunMemory } from './design-run.ts';
import type { JobContext } from './driver.ts';
import type { Iterate, Job, Outcome, ResumePoint } from './protocol.ts';
import { seedBasis } from './reduced-setup.ts';
import type { ModelReport, Run } from './run.ts';

export { solutionOf } from './design-run.ts';

type OptimizerMemory = SqpMemory | TrustRegionMemory;
export type OptimizeJob = Extract<Job, { kind: 'optimize' }>;
type StepReport = Pick<Iterate['record'], 'accepted' | 'remeshed' | 'trustRadius'>;

interface Checkpoint {
  run: unknown;
  optimizer?: unknown;
  /** True once the reduced models have been given up. */
  direct?: boolean;
}

/** A mesh that is not yet spoiled is replaced below this quality, if the optimizer stalls on it. */
const wornQuality = 0.8;
const defaultIterations = 500;
const feasibility = 1e-6;
const lastStage = 15;
const settledShare = 3e-6;
const confirmedShare = 1e-5;
/** Of all that a run has gained. */
const outgrownShare = 0.05;

const checkpointOf = ({ checkpoint }: ResumePoint): Checkpoint => JSON.parse(checkpoint) as Checkpoint;

/** The `memory` of the run that was stopped. */
export const storedMemory = (resume: ResumePoint): unknown => checkpointOf(resume).run;

class Optimization<P extends Point> {
  readonly #job: OptimizeJob;
  readonly #run: Run<P>;
  readonly #context: JobContext;
  #memory: unknown;
  #direct: boolean;
  #iteration: number;
  /** The objective where the sharpest stand-ins of maxima were last fitted. */
  #fitted = NaN;

  constructor(job: OptimizeJob, run: Run<P>, context: JobContext) {
    this.#job = job;
    this.#run = run;
    this.#context = context;
    this.#memory = job.resume && checkpointOf(job.resume).optimizer;
    this.#direct =
      job.method === 'full' || (job.resume !== undefined && checkpointOf(job.resume).direct === true);
    this.#iteration = job.resume?.record.iteration ?? -1;
  }

  complete(): Outcome {
    const run = this.#run;
    if (!this.#job.resume) this.#report({ accepted: true, remeshed: false }, this.#describeModel());
    this.#abandonModels(true);
    const budget = this.#job.maxIterations ?? defaultIterations;
    const last = this.#iteration + budget;
    const outcome = (stop: Stop | { status: 'budget'; reason: string }): Outcome => ({
      kind: 'optimize',
      ...stop,
      fullSolves: run.fullSolves,
    });

    for (let steps = this.#steps(); this.#iteration < last;) {
      const next = timed(this.#direct ? 'solves' : 'reduced', () => steps.next());
      if (next.done) {
        const stop = next.value;
        if (stop.status !== 'converged' && this.#remeshBelow(wornQuality))
          this.#report({ accepted: true, remeshed: true });
        else if (this.#needsSharpening(stop)) run.smoothing?.sharpen();
        else if (this.#withstandsVerifying(stop)) return outcome(this.#verified(stop));
        steps = this.#steps();
        continue;
      }
      const { point, trustRadius, memory } = next.value;
      [run.point, this.#memory] = [point, memory];
      // A run that verifies its designs changes its model as it does so.
      const model = run.verify ? undefined : this.#describeModel();
      const remeshed = next.value.accepted && this.#remeshBelow(spoiledQuality);
      // Before the report, so that a run that is resumed from it is sharpened too.
      const outgrown = next.value.accepted && this.#hasOutgrown();
      if (outgrown) run.smoothing?.sharpen();
      // Steps follow curved constraints only nearly, and a design that is off them would not count as the best.
      const restored = this.#iteration + 1 === last && this.#restore();
      const verified = this.#iteration + 1 === last && run.verify?.() === true;
      const accepted = next.value.accepted || restored || verified;
      const abandoned = this.#abandonModels(accepted);
      // The sample and basis belong to the old mesh.
      const kept = remeshed && model ? { record: model.record } : model;
      this.#report({ accepted, trustRadius, remeshed }, kept ?? this.#describeModel());
      if (remeshed || outgrown || abandoned) steps = this.#steps();
    }
    const reason = `The limit of ${budget} iteration${budget === 1 ? '' : 's'} was reached. Resume the run to go on.`;
    return outcome({ status: 'budget', reason });
  }

  #steps(): Generator<Step<P, unknown>, Stop> {
    const { problem, point } = this.#run;
    if (this.#run.steps) return this.#run.steps(this.#memory);
    return !this.#direct && 'approximate' in problem
      ? trustRegion(problem, point, this.#memory as TrustRegionMemory | undefined)
      : sqp(problem, point, this.#memory as SqpMemory | undefined);
  }

  /** No few modes can follow a shock across elements, and each step that they get wrong costs several that SQP takes. */
  #abandonModels(accepted: boolean): boolean {
    const run = this.#run;
    if (this.#direct) return false;
    const shocked = !accepted && 'approximate' in run.problem && run.hasShock?.();
    const obstacle = shocked ? 'The reduced models cannot follow the shock' : run.obstacle;
    if (!obstacle) return false;
    if ('approximate' in run.problem) run.problem.setAside?.();
    const known = shocked ? undefined : (this.#memory as TrustRegionMemory | undefined);
    [this.#direct, this.#memory] = [true, known && handedOver(known)];
    this.#context.reporter.notice(`${obstacle}, so the run goes on with the full model.`);
    return true;
  }

  #restore(): boolean {
    const run = this.#run;
    if (run.steps) return false;
    if ('approximate' in run.problem) run.problem.setAside?.();
    const restored = madeFeasible(run.problem, run.point, this.#memory as OptimizerMemory);
    if (restored) [run.point, this.#memory] = [restored.point, restored.memory];
    return restored !== undefined;
  }

  #remeshBelow(quality: number): boolean {
    const mesh = this.#job.case.mesh?.remesh === false ? undefined : this.#run.remeshBelow?.(quality);
    if (mesh) this.#context.emit({ kind: 'mesh', mesh });
    return mesh !== undefined;
  }

  /** Whether the last steps gained too little to be worth taking on so blunt a stand-in. */
  #hasOutgrown(): boolean {
    const run = this.#run;
    if (run.steps || !run.smoothing || run.smoothing.stage >= sharpnesses.length - 1) return false;
    const { recent, lowest, highest } = (this.#memory as OptimizerMemory).progress;
    const before = recent.at(this.#direct ? -5 : -2);
    return !!before && Math.abs(run.point.values[0] - before[0]) < outgrownShare * (highest - lowest);
  }

  #needsSharpening({ status }: Stop): boolean {
    const run = this.#run;
    const stage = run.smoothing?.stage ?? lastStage;
    if (stage >= lastStage) return false;
    if (stage < sharpnesses.length - 1) return true;
    if (status === 'infeasible') return false;
    // The optimum depends a little on where the stand-ins were fitted, until that is at the optimum itself.
    const { objective, violation } = run.assess();
    const moved = !(Math.abs(objective - this.#fitted) <= settledShare * Math.abs(objective));
    this.#fitted = objective;
    return violation > feasibility / 2 || (moved && status === 'converged');
  }

  /** False if more accurate values of the last design differ enough for the optimizer to go on from them. */
  #withstandsVerifying({ status }: Stop): boolean {
    const run = this.#run;
    const [before] = run.point.values;
    if (!run.verify?.()) return true;
    this.#report({ accepted: true, remeshed: false }, this.#describeModel());
    const agrees = Math.abs(run.point.values[0] - before) <= confirmedShare * Math.abs(before);
    return agrees && status === 'converged' && run.assess().violation <= feasibility;
  }

  /** The optimizer judges stand-ins of maxima; the status is that of the true ones. */
  #verified(stop: Stop): Stop {
    this.#run.conclude?.();
    const { violation } = this.#run.assess();
    if (stop.status !== 'converged' || violation <= feasibility) return stop;
    const reason = `A constraint on a maximum is still violated by ${violation.toExponential(1)} of its size.`;
    return { status: 'infeasible', reason };
  }

  #describeModel(): ModelReport {
    return timed('output', () => this.#run.describeModel?.(!this.#job.recordsOnly) ?? {});
  }

  #report(step: StepReport, model: ModelReport = {}): void {
    timed('output', () => this.#context.emit({ kind: 'iterate', iterate: this.#iterate(step, model) }));
  }

  #iterate(step: StepReport, model: ModelReport): Iterate {
    const [run, job] = [this.#run, this.#job];
    const checkpoint: Checkpoint = { run: run.memory, optimizer: this.#memory, direct: this.#direct };
    const solution = step.accepted && !job.recordsOnly ? run.solution() : undefined;
    const record = {
      iteration: ++this.#iteration,
      ...run.assess(),
      fullSolves: run.fullSolves,
      ...(model.record ?? ({ model: 'full', basisSize: 0, sampledFraction: 1 } as const)),
      ...step,
      seconds: this.#context.seconds(),
      times: timesSoFar(),
    };
    const basis =
      model.basis ?? (step.remeshed && job.method !== 'full' ? { kept: 0, added: [] } : undefined);
    return { record, solution, basis, sample: model.sample, checkpoint: JSON.stringify(checkpoint) };
  }
}

/** Reports the start unless the job is resumed, and then every iterate until the optimizer stops or the budget ends. */
export const completeRun = <P extends Point>(job: OptimizeJob, run: Run<P>, context: JobContext): Outcome =>
  new Optimization(job, run, context).complete();

export function optimize(job: OptimizeJob, study: Study, design: DesignSpace, context: JobContext): Outcome {
  const { resume, method } = job;
  const stored = resume && { ...resume, memory: storedMemory(resume) as RunMemory };
  using run = new DesignRun(study, design, method, context.reporter, stored);
  seedBasis(job, run.simulation, run.reducer, context.reporter);
  const { mesh } = run.simulation;
  if (!resume && mesh !== study.startMesh) context.emit({ kind: 'mesh', mesh });
  return completeRun(job, run, context);
}
