import type { JobContext } from './driver.ts';
import type { Outcome } from './protocol.ts';
import type { TrainJob } from './trained.ts';

export function train(job: TrainJob, context: JobContext): Outcome {
  throw new Error(`Not built: ${job.kind} ${context.seconds()}`);
}
