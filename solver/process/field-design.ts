/** The jobs of a design whose fields are on nodes, or start from a static optimum. */
import { designOf, type Study } from '../case/study.ts';
import { InputError } from '../errors.ts';
import { alongDirections } from '../optimization/random-directions.ts';
import { clockLength } from '../solve/clock.ts';
import { DesignRun, type RunMemory } from './design-run.ts';
import type { DrivenJob, Driver, JobContext } from './driver.ts';
import { FieldRun, type SimulatedRun } from './field-run.ts';
import { completeRun, storedMemory } from './optimize.ts';
import { checkedGradients } from './outcomes.ts';
import { packsState, unpackState } from './packed-state.ts';
import type { Outcome, ResumePoint } from './protocol.ts';
import { fromStaticOptimum } from './static-optimum.ts';
import { TimeRun } from './time-run.ts';
import { completeInTime, unsteady } from './unsteady.ts';

/** As a run with few variables would have stored it. */
function unpacked(resume: ResumePoint, study: Study): ResumePoint & { memory: RunMemory } {
  const { state, variables } = unpackState(resume.state);
  if (variables.length + (study.case.time ? clockLength : 0) !== study.start.length)
    throw new InputError('The stored run does not fit its case, so it cannot go on. Start a new one.');
  const memory = { ...(storedMemory(resume) as RunMemory), origin: Array.from(study.start) };
  return { ...resume, state, record: { ...resume.record, variables: Array.from(variables) }, memory };
}

function design(job: DrivenJob, context: JobContext, study: Study, earlierSolves: number): Outcome {
  const { reporter } = context;
  if (study.case.mesh?.adapt)
    throw new InputError('Nodal design fields need a mesh that stays. Remove this.', ['mesh', 'adapt']);
  const stored = job.kind === 'optimize' && job.resume ? unpacked(job.resume, study) : undefined;
  const inner: SimulatedRun = study.case.time
    ? new TimeRun(study, reporter, stored)
    : new DesignRun(study, designOf(study), 'full', reporter, stored);
  using run = new FieldRun(inner, reporter, stored ? 0 : earlierSolves);
  if (job.kind !== 'optimize')
    return checkedGradients(alongDirections(run.problem, run.point), designOf(study));
  const full = { ...job, method: 'full' } as const;
  if (job.method !== 'full' && !stored)
    reporter.notice(
      'Nodal design fields are too many variables for a reduced model, so the full model is used.',
    );
  return inner instanceof TimeRun
    ? completeInTime(full, inner, context, run)
    : completeRun(full, run, context);
}

export const fieldDesign: Driver = (job, context, prepare) => {
  const steady = job.case.design?.static;
  const nodal = job.kind !== 'solve' && packsState(job.case);
  if (!steady) return nodal ? design(job, context, prepare(), 0) : undefined;
  const { study, solves } = fromStaticOptimum(prepare(), steady, context.reporter);
  if (nodal) return design(job, context, study, solves);
  const outcome = unsteady(job, context, () => study);
  const counts = outcome && 'fullSolves' in outcome && !('resume' in job && job.resume);
  return counts ? { ...outcome, fullSolves: outcome.fullSolves + solves } : outcome;
};
