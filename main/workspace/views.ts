/** Stored runs and designs, as the window and the exports want them. */
import { extname } from 'node:path';
import { ComputationError, InputError } from '../../solver/errors.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import type { StoredDesign } from '../project/designs.ts';
import { checkFit, sampleOn } from '../project/meshes.ts';
import type { Project } from '../project/project.ts';
import type { DesignPlace, DesignView, RunDetail } from './api.ts';
import { bestIteration } from './best-design.ts';
import { predict } from './models.ts';
import type { Session } from './session.ts';

export function runDetail(project: Project, runId: number): RunDetail {
  const run = project.run(runId);
  const best = run.sweep?.points.findLast(({ converged }) => converged)?.iteration;
  return { ...run, best: best ?? bestIteration(run) };
}

function facetCoordinates({ facets, nodes, dimension }: Mesh): Float64Array {
  return new Float64Array(facets.length * dimension).map(
    (_, position) => nodes[facets[Math.floor(position / dimension)] * dimension + (position % dimension)],
  );
}

const viewOf = ({ mesh, solution, sample }: StoredDesign, firstMesh: Mesh): DesignView => ({
  mesh: { ...mesh, nodes: solution.nodes },
  fields: solution.fields,
  ...(sample && { sample }),
  startOutline: facetCoordinates(firstMesh),
});

export function designView(project: Project, run: RunDetail, iteration = run.best): DesignView {
  if (iteration !== undefined && iteration > run.iterations) {
    throw new InputError(
      `Run ${run.id} of ${project.name} has no iteration ${iteration}. Its last is ${run.iterations}.`,
    );
  }
  const point = run.sweep?.points.find((each) => each.iteration === iteration);
  if (run.sweep?.shard && iteration !== undefined && !point)
    throw new InputError(
      `Point ${iteration} is in a shard that run ${run.id} does not hold. Merge it in first.`,
    );
  if (run.sweep && point && !point.converged) {
    throw new InputError(
      `Run ${run.id} of ${project.name} did not converge at ${run.sweep.parameter} = ${point.value}. Choose another iteration.`,
    );
  }
  if (run.training && iteration !== undefined)
    throw new InputError(
      `Run ${run.id} of ${project.name} is a training, which shows no iterations. Evaluate its model.`,
    );
  if (run.kind === 'solve' && run.timeline && run.status !== 'converged')
    return frameView(project, run.id, run.timeline.frames.length - 1);
  const stored = project.design(run.id, run.kind === 'solve' ? undefined : iteration);
  if (stored) return viewOf(stored, stored.firstMesh);
  throw new InputError(
    `Run ${run.id} of ${project.name} (${run.status}) has reached no design. Choose another run.`,
  );
}

export function frameView(project: Project, runId: number, frame: number): DesignView {
  const view = project.readRun(runId, ({ frames, meshes }) => {
    const stored = frames.design(frame);
    return stored && viewOf(stored, meshes.first());
  });
  if (view) return view;
  const count = project.run(runId).timeline?.frames.length;
  const choice = count ? `Its last is ${count - 1}.` : 'Only a run in time has frames.';
  throw new InputError(`Run ${runId} of ${project.name} has no frame ${frame}. ${choice}`);
}

async function predictedView(
  session: Session,
  runId: number,
  point: number[],
  time?: number,
): Promise<DesignView> {
  const { project } = session;
  const [prediction] = (await predict(session, { runId, points: [point], fields: true, time })) ?? [];
  const { shown: solution, reason = 'The model gives no solution here.' } = prediction;
  if (!solution) throw new ComputationError(reason);
  return project.readRun(runId, ({ meshes, model }) => {
    const mesh = meshes.newest();
    checkFit(solution, mesh);
    return viewOf({ mesh, solution, ...sampleOn(mesh, model.sample()) }, mesh);
  });
}

export async function viewAt(
  session: Session,
  { runId, iteration, frame, point, time }: DesignPlace,
): Promise<DesignView> {
  const { project } = session;
  if ([iteration, frame, point].filter((choice) => choice !== undefined).length > 1)
    throw new InputError('Name only one of an iteration, a frame and the inputs of a model.');
  if (point) return predictedView(session, runId, point, time);
  return frame === undefined
    ? designView(project, runDetail(project, runId), iteration)
    : frameView(project, runId, frame);
}

export const isReport = (path: string): boolean => ['.html', '.htm'].includes(extname(path).toLowerCase());
