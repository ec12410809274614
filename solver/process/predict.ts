import type { Reporter } from '../case/cold-start.ts';
import type { Outcome } from './protocol.ts';
import type { PredictJob } from './trained.ts';

export function predict(job: PredictJob, reporter: Reporter): Outcome {
  reporter.progress(job.kind);
  throw new Error('Not built');
}
