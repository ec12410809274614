/** What differs between steady cases, those in time, those with many variables, and those with uncertain parameters. */
import type { Reporter } from '../case/cold-start.ts';
import type { Study } from '../case/study.ts';
import type { Job, Outcome, SolverEvent } from './protocol.ts';

export interface JobContext {
  readonly reporter: Reporter;
  readonly emit: (event: SolverEvent) => void;
  /** Since the job began. */
  readonly seconds: () => number;
}

export type DrivenJob = Extract<Job, { kind: 'solve' | 'check-gradient' | 'optimize' }>;

/** The job's outcome, or undefined if the job is not of its kind. `prepare` meshes a case and reports the mesh. */
export type Driver = (
  job: DrivenJob,
  context: JobContext,
  prepare: (settings?: DrivenJob['case']) => Study,
) => Outcome | undefined;
