/** The entry of the solver's worker threads. It imports every module that defines a task. */
import { workerData } from 'node:worker_threads';
import '../discretization/assembly.ts';
import '../discretization/curvature.ts';
import '../discretization/pattern.ts';
import '../discretization/pull-back.ts';
import '../linalg/block-ilu.ts';
import '../linalg/dense.ts';
import '../linalg/multigrid/hierarchy.ts';
import '../linalg/sparse-lu.ts';
import { serveTasks } from '../linalg/threads.ts';
import '../reduction/contributions.ts';

/** For a thread with a heap of its own. The pool's threads never load that much. */
export const serveSlices = async (): Promise<void> => (await import('./slice-thread.ts')).serve();

if ('memory' in workerData) serveTasks();
