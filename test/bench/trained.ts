/** Predictions of kept models against full solves. Both have their mesh, numbering and kernels ready. */
import { availableParallelism } from 'node:os';
import { rest, solveCold, solveNear } from '../../solver/case/cold-start.ts';
import { Setting } from '../../solver/case/kept/setting.ts';
import { caseSchema } from '../../solver/case/schema.ts';
import { startThreads } from '../../solver/linalg/threads.ts';
import { example } from '../jobs.ts';
import { train } from '../trained.ts';
import { fastest } from './limits.ts';
import { median, verdict } from './measure.ts';

const middle = (values) => median(values, (value) => value);

/** From rest as `swage solve` does it, and from the solution and the factorization of the case as written. */
function fullSeconds(settings, { mesh }, points) {
  const quiet = { progress: () => {}, notice: () => {} };
  using setting = new Setting(caseSchema.parse(settings), mesh, quiet.notice);
  const { simulation, inputs } = setting;
  const measured = (solve) => fastest(() => simulation.measure(solve()), 1);
  const first = fastest(() => solveCold(simulation, quiet), 1);
  const times = points.map((point) => {
    const variables = inputs.variablesAt(point);
    const start = solveCold(simulation, quiet);
    const warm = measured(() => solveNear(simulation, start, variables, quiet, '') ?? start);
    const origin = simulation.model.marching ? undefined : rest(simulation, variables.slice());
    return { warm, cold: measured(() => solveCold(simulation, quiet, origin)) };
  });
  return [...['cold', 'warm'].map((key) => middle(times.map((own) => own[key]))), first];
}

function online(name, changes) {
  startThreads(availableParallelism(), new URL('../../solver/process/worker.ts', import.meta.url));
  const settings = example(name, changes);
  const model = train(settings);
  const seconds = middle(
    model
      .predict(model.unseen(model.onlineSeconds < 5e-3 ? 2000 : 60))
      .map(({ onlineSeconds }) => onlineSeconds),
  );
  const [cold, warm, first] = fullSeconds(settings, model, model.unseen(3));
  const shown = (time) => `${(1000 * time).toPrecision(3)} ms`;
  console.log(
    `${name}, ${model.unknowns} unknowns, ${model.modes} modes, ${model.sampledElements} of ${model.elements} elements: ${shown(seconds)}`,
  );
  console.log(
    `  A full solve takes ${shown(cold)}, or ${shown(warm)} from a solution nearby; the first, with its ordering, ${shown(first)}`,
  );
  return { seconds, cold, warm };
}

export function trained(name, target) {
  const { seconds, cold, warm } = online(name);
  const ratio = cold / seconds;
  console.log(
    `  Ratios ${ratio.toFixed(0)} and ${(warm / seconds).toFixed(0)}; at least ${target}: ${verdict(ratio >= target)}`,
  );
}

export function meshIndependence() {
  const [coarse, fine] = [800, 7200].map(
    (elements) => online('channel-shape', { mesh: { elements } }).seconds,
  );
  console.log(`  On nine times the elements it takes ${(fine / coarse).toFixed(2)} times as long`);
}
