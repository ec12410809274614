/** The job that goes on with a stored run. */
import type { Job } from '../../solver/process/protocol.ts';
import type { Project } from '../project/project.ts';
import type { RunDetail } from './api.ts';
import type { Spent } from './recorder.ts';

export type RunJob = Extract<Job, { kind: RunDetail['kind'] }>;

export interface Resumption {
  maxIterations?: number;
  /** For a training: further points to learn from. */
  add?: number[][];
}

/** The run is marked as going on. */
export function reopened(
  project: Project,
  run: RunDetail,
  { maxIterations, add }: Resumption,
): [RunJob, Spent] {
  const { id, kind, method = 'eqp', fullSolves, seconds } = run;
  const [chosen, spent] = [project.wholeCase(run.case), { seconds, fullSolves }];
  if (run.sweep) {
    const { points: _, ...sweep } = run.sweep;
    return [{ kind: 'sweep', case: chosen, sweep, resume: project.reopenSweep(id) }, spent];
  }
  if (kind === 'solve')
    return [{ kind, case: chosen, resume: project.reopen(id, ({ frames }) => frames.progress()) }, spent];
  if (kind === 'train') {
    const progress = project.reopen(id, ({ model }) => {
      if (add) model.order(add);
      return model.progress();
    });
    return [{ kind, case: chosen, ...progress }, spent];
  }
  const point = project.reopenRun(id);
  // The run's count also has the solves made after its last iterate.
  const resume = point && { ...point, record: { ...point.record, fullSolves } };
  return [
    { kind: 'optimize', case: chosen, method, maxIterations, resume },
    { ...spent, knownToSolver: resume !== undefined },
  ];
}
