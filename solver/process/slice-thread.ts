/** A thread of a `SliceTeam`. It has a heap and a model of its own. */
import { workerData } from 'node:worker_threads';
import { flowHints } from '../case/flow-hints.ts';
import { CaseGeometry } from '../case/geometry.ts';
import { Simulation } from '../case/simulation.ts';
import { Study } from '../case/study.ts';
import { Transient } from '../case/transient.ts';
import { solveSlice, type Slice } from '../solve/slices.ts';
import type { Course } from '../solve/stepper.ts';
import { failureOf } from './channel.ts';
import type { SliceProblem, SliceReply, SliceSetup } from './slice-team.ts';

/** The main thread has said all that there is to say of the case. */
const notice = (): void => undefined;

function courseFor({ case: settings, startMesh, mesh }: SliceProblem): Course {
  const geometry = new CaseGeometry(settings, flowHints(settings), notice, 'solve');
  const study = new Study(settings, 'solve', notice, { geometry, startMesh });
  const simulation = new Simulation(study, mesh, { origin: study.start, notice });
  const transient = new Transient(simulation, { notice, progress: notice });
  return transient.course(study.start, undefined, { state: new Float64Array(0) });
}

export function serve(): void {
  const { problem, port, replies } = workerData as SliceSetup;
  const course = courseFor(problem);
  port.on('message', (slices: Slice[]) => {
    try {
      const solved = slices.map((slice) => solveSlice(course, problem.grid, slice));
      port.postMessage({ solved } satisfies SliceReply);
    } catch (error) {
      port.postMessage({ failure: failureOf(error) } satisfies SliceReply);
    }
    Atomics.add(replies, 0, 1);
    Atomics.notify(replies, 0);
  });
}
