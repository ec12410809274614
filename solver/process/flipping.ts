/** The solve of a case whose mesh flips its edges. Each frame lies on the mesh of its leg. */
import { History } from '../case/history.ts';
import { LargeMotion, needsFlips } from '../case/large-motion.ts';
import type { Study } from '../case/study.ts';
import type { Leg } from '../mesh/flipping/voyage.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { withClock } from '../solve/clock.ts';
import { timed } from '../solve/stopwatch.ts';
import { trajectory } from '../solve/trajectory.ts';
import type { Driver, JobContext } from './driver.ts';
import { framer, misfit, restored } from './frames.ts';
import { solved } from './outcomes.ts';
import type { Outcome, TimeProgress } from './protocol.ts';

/** Part of the project format: a checkpoint's first arrays are the leg's goal, and its ends with all the restarts. */
function storedLeg({ mesh, checkpoint }: TimeProgress, start: Mesh): { leg: Leg; restarts: number[] } {
  const [goal, [from, to, ...restarts] = []] = checkpoint.arrays;
  const fits = [mesh.nodes, goal].every((nodes) => nodes?.length === start.nodes.length);
  if (!fits || mesh.elements.length !== start.elements.length || !(from >= 0 && to > from)) throw misfit();
  return { leg: { mesh, goal, from, to }, restarts };
}

function solve(study: Study, context: JobContext, resume: TimeProgress | undefined): Outcome {
  const { reporter } = context;
  using motion = new LargeMotion(study, reporter, resume && storedLeg(resume, study.startMesh));
  reporter.solving?.();
  let course = motion.course(resume && new Float64Array(0));
  const history = new History(study, course);
  const stored = resume && { ...resume.checkpoint, arrays: resume.checkpoint.arrays.slice(2) };
  let from = stored && restored(stored, course, history, study.outputs.inputs.length);

  let told = resume?.mesh;
  const emit: JobContext['emit'] = (event) => {
    const { leg, restarts } = motion;
    if (told !== leg.mesh) context.emit({ kind: 'mesh', mesh: (told = leg.mesh) });
    if (event.kind === 'frame')
      event.frame.checkpoint?.arrays.unshift(leg.goal, Float64Array.from([leg.from, leg.to, ...restarts]));
    context.emit(event);
  };
  const report = framer(
    motion.simulation,
    { ...context, emit },
    { checkpoints: true, after: from?.step, ownMeshes: true },
  );
  return timed('solves', () => {
    for (;;) {
      for (const step of trajectory(course, from)) {
        history.add(step);
        report(step, history, motion.simulation);
        from = step;
      }
      if (!from) throw misfit();
      const fraction = from.grid[from.step];
      const time = fraction * course.end;
      const at = {
        state: from.trail[0],
        variables: withClock(course.variablesAt(time, fraction), { time, rate: 0, share: 1 }),
      };
      if (fraction === 1)
        return solved({ simulation: motion.simulation, at, solves: 1 }, history.inputs(), reporter);
      ({ course, from } = motion.advance({ ...from, at }));
    }
  });
}

export const flipping: Driver = (job, context, prepare) =>
  job.kind === 'solve' && needsFlips(job.case) ? solve(prepare(), context, job.resume) : undefined;
