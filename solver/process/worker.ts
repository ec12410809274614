/** The entry of the solver's worker threads. It imports every module that defines a task. */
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

serveTasks();
