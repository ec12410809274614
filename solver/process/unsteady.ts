/** The jobs of a case in time. */
import { History } from '../case/history.ts';
import { Simulation } from '../case/simulation.ts';
import { designOf, type Study } from '../case/study.ts';
import { Transient } from '../case/transient.ts';
import { withClock } from '../solve/clock.ts';
import { timed } from '../solve/stopwatch.ts';
import { trajectory } from '../solve/trajectory.ts';
import type { Driver, JobContext } from './driver.ts';
import { framer, restored } from './frames.ts';
import { completeRun, type OptimizeJob } from './optimize.ts';
import { solvePeriodic } from './periodic.ts';
import type { Outcome, TimeProgress } from './protocol.ts';
import { checkedGradients, solved } from './outcomes.ts';
import type { Run } from './run.ts';
import { solveInSlices, withSlices } from './sliced.ts';
import { TimeRun } from './time-run.ts';

function solve(study: Study, context: JobContext, resume: TimeProgress | undefined): Outcome {
  const { reporter } = context;
  const origin = study.start;
  using simulation = new Simulation(study, resume?.mesh ?? study.startMesh, {
    origin,
    notice: reporter.notice,
  });
  const unused = resume && { state: new Float64Array(0) };
  reporter.solving?.();
  const transient = new Transient(simulation, reporter);
  if (transient.orbit) return solvePeriodic(transient, transient.orbit, context, resume);
  const course = transient.course(origin, undefined, unused);
  const history = new History(study, course);
  const from = resume && restored(resume.checkpoint, course, history, study.outputs.inputs.length);
  const report = framer(simulation, context, { checkpoints: true, after: from?.step });
  const sliced = timed('solves', () =>
    solveInSlices({ simulation, course, history, reporter, report }, from),
  );
  const begun = sliced?.reached ?? from;
  let state = begun?.trail[0] ?? course.initial.state;
  timed('solves', () => {
    for (const step of trajectory(course, begun)) {
      history.add(step);
      report(step, history);
      ({ state } = step.at);
    }
  });
  const variables = withClock(course.variablesAt(course.end, 1), { time: course.end, rate: 0, share: 1 });
  return withSlices(
    solved({ simulation, at: { state, variables }, solves: 1 }, history.inputs(), reporter),
    sliced,
  );
}

/** Optimizes, and then reports the frames of the last design. `run` may be `own` with an optimizer of its own. */
export function completeInTime(job: OptimizeJob, own: TimeRun, context: JobContext, run: Run = own): Outcome {
  const outcome = completeRun(job, run, context);
  if (job.recordsOnly || outcome.kind !== 'optimize') return outcome;
  const onStep = framer(own.transient.simulation, context, { checkpoints: false });
  context.reporter.solving?.();
  if (own.transient.orbit) own.transient.orbit.judged = true;
  own.transient.solve(own.point.passage.variables, { grid: own.memory.grid, onStep });
  return { ...outcome, fullSolves: outcome.fullSolves + 1 };
}

export const unsteady: Driver = (job, context, prepare) => {
  if (!job.case.time) return undefined;
  const study = prepare();
  switch (job.kind) {
    case 'solve':
      return solve(study, context, job.resume);
    case 'check-gradient': {
      using run = new TimeRun(study, context.reporter);
      return checkedGradients(run, designOf(study));
    }
    case 'optimize': {
      using run = new TimeRun(study, context.reporter, job.resume, job.method);
      return completeInTime(job, run, context);
    }
  }
};
