/** The entry of the solver's worker threads. It imports every module that defines a task. */
import '../linalg/dense.ts';
import { serveTasks } from '../linalg/threads.ts';

serveTasks();
