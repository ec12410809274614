/** The jobs of a steady case. */
import type { Reporter } from '../case/cold-start.ts';
import { firstSolution } from '../case/first-solution.ts';
import { designOf, type Study } from '../case/study.ts';
import { elementCount } from '../mesh/mesh.ts';
import { checkGradients } from '../optimization/gradient-check.ts';
import { DesignRun } from './design-run.ts';
import type { DrivenJob, JobContext } from './driver.ts';
import { optimize, solutionOf } from './optimize.ts';
import type { Outcome, SolverEvent } from './protocol.ts';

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

export function steady(job: DrivenJob, context: JobContext, study: Study): Outcome {
  switch (job.kind) {
    case 'solve':
      return solve(study, context.reporter, context.emit);
    case 'check-gradient':
      return checkGradient(study, context.reporter);
    case 'optimize':
      return optimize(job, study, designOf(study), context);
  }
}
