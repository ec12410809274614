/** Runs one job from start to end, reporting as it goes. */
import { checkCase } from '../case/check.ts';
import type { Reporter } from '../case/cold-start.ts';
import { inTermsOfDrawing } from '../case/drawing.ts';
import { firstSolution } from '../case/first-solution.ts';
import { flowHints } from '../case/flow-hints.ts';
import { CaseGeometry } from '../case/geometry.ts';
import { shapeModes } from '../case/shape-modes.ts';
import { designOf, Study } from '../case/study.ts';
import { elementCount } from '../mesh/mesh.ts';
import { checkGradients } from '../optimization/gradient-check.ts';
import { startStopwatch } from '../solve/stopwatch.ts';
import { analyse } from './analysis.ts';
import { DesignRun } from './design-run.ts';
import { optimize, solutionOf } from './optimize.ts';
import type { Job, Outcome, SolverEvent } from './protocol.ts';
import { sweep } from './sweep.ts';

function solve(study: Study, reporter: Reporter, emit: (event: SolverEvent) => void): Outcome {
  const first = firstSolution(study, study.startMesh, study.start, reporter);
  using simulation = first.simulation;
  const { at, errorEstimates } = first;
  if (simulation.mesh !== study.startMesh) emit({ kind: 'mesh', mesh: simulation.mesh });
  const outputs = study.outputs.values(simulation.measure(at));
  for (const [name, value] of Object.entries(outputs)) {
    if (!Number.isFinite(value))
      reporter.notice(`The output "${name}" is not a finite number. Check its expression.`);
  }
  const summary = {
    converged: true,
    unknowns: simulation.model.unknowns,
    elements: elementCount(simulation.mesh),
    outputs,
    errorEstimates,
    multigrid: simulation.model.tally?.iterations ? simulation.model.tally : undefined,
  };
  return { kind: 'solve', summary, solution: solutionOf(simulation, at), fullSolves: first.solves };
}

function checkGradient(study: Study, reporter: Reporter): Outcome {
  const design = designOf(study);
  using run = new DesignRun(study, design, 'full', reporter);
  const functions = checkGradients(run.problem, run.point).map((error, i) => ({
    name: design.goals.labels[i].text,
    ...error,
  }));
  const relativeError = Math.max(...functions.map((each) => each.relativeError));
  return { kind: 'check-gradient', check: { relativeError, functions } };
}

function preview(
  job: Job & { kind: 'mesh' },
  reporter: Reporter,
  emit: (event: SolverEvent) => void,
): Outcome {
  const geometry = new CaseGeometry(job.case, flowHints(job.case), reporter.notice);
  const meshed = { geometry, startMesh: geometry.startMesh() };
  if (!job.quiet) emit({ kind: 'mesh', mesh: meshed.startMesh });
  if (!job.also) return { kind: 'mesh' };
  reporter.progress(job.also === 'check' ? 'Checking the case' : 'Finding how the mesh moves');
  return job.also === 'check'
    ? { kind: 'mesh', report: checkCase(job.case, meshed) }
    : { kind: 'mesh', modes: shapeModes(job.case, meshed) };
}

function doJob(job: Job, emit: (event: SolverEvent) => void): Outcome {
  const started = performance.now();
  startStopwatch(job.kind === 'optimize' ? job.resume?.record.times : undefined);
  const said = new Set<string>();
  const reporter: Reporter = {
    progress: (message, residual) => emit({ kind: 'progress', message, residual }),
    solving: () => emit({ kind: 'solving' }),
    notice: (message) => {
      if (!said.has(message)) emit({ kind: 'notice', message });
      said.add(message);
    },
  };

  if (job.kind === 'analysis') return { kind: 'analysis', ...analyse(job, reporter) };
  reporter.progress('Meshing');
  if (job.kind === 'mesh') return preview(job, reporter, emit);
  if (job.kind === 'sweep') return sweep(job, reporter, emit);
  const design = job.kind === 'optimize' && job.method !== 'full' ? 'reduced' : 'design';
  const study = new Study(job.case, job.kind === 'solve' ? 'solve' : design, reporter.notice);
  if (job.kind !== 'optimize' || !job.resume) emit({ kind: 'mesh', mesh: study.startMesh });
  reporter.progress('Preparing the equations');
  switch (job.kind) {
    case 'solve':
      return solve(study, reporter, emit);
    case 'check-gradient':
      return checkGradient(study, reporter);
    case 'optimize':
      return optimize(job, study, designOf(study), {
        reporter,
        emit,
        seconds: () => (performance.now() - started) / 1000,
      });
  }
}

/** Throws InputError or ComputationError. */
export function runJob(job: Job, emit: (event: SolverEvent) => void): Outcome {
  try {
    return doJob(job, emit);
  } catch (error) {
    throw inTermsOfDrawing(error, job.case);
  }
}
