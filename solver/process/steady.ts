/** The jobs of a steady case. */
import type { Reporter } from '../case/cold-start.ts';
import { firstSolution } from '../case/first-solution.ts';
import { designOf, type Study } from '../case/study.ts';
import { DesignRun } from './design-run.ts';
import type { DrivenJob, JobContext } from './driver.ts';
import { optimize } from './optimize.ts';
import { checkedGradients, solved } from './outcomes.ts';
import type { Outcome, SolverEvent } from './protocol.ts';

function solve(study: Study, reporter: Reporter, emit: (event: SolverEvent) => void): Outcome {
  const first = firstSolution(study, study.startMesh, study.start, reporter);
  using simulation = first.simulation;
  if (simulation.mesh !== study.startMesh) emit({ kind: 'mesh', mesh: simulation.mesh });
  return solved(first, simulation.measure(first.at), reporter);
}

function checkGradient(study: Study, reporter: Reporter): Outcome {
  const design = designOf(study);
  using run = new DesignRun(study, design, 'full', reporter);
  return checkedGradients(run, design);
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
