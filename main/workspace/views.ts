/** Stored runs and designs, as the window and the exports want them. */
import { extname } from 'node:path';
import { InputError } from '../../solver/errors.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import type { Project } from '../project/project.ts';
import type { DesignView, ExportOptions, ExportSummary, RunDetail } from './api.ts';
import { bestIteration } from './best-design.ts';
import { exportTo, writeWhole } from './exports.ts';
import { sweepCsv } from './sweeps.ts';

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
  const stored = project.design(run.id, run.kind === 'solve' ? undefined : iteration);
  if (!stored) {
    throw new InputError(
      `Run ${run.id} of ${project.name} (${run.status}) has reached no design. Choose another run.`,
    );
  }
  const { mesh, solution, sample, firstMesh } = stored;
  return {
    mesh: { ...mesh, nodes: solution.nodes },
    fields: solution.fields,
    ...(sample && { sample }),
    startOutline: facetCoordinates(firstMesh),
  };
}

export const isReport = (path: string): boolean => ['.html', '.htm'].includes(extname(path).toLowerCase());

/** A .csv of a whole sweep is its table. */
export const exportsTable = (run: RunDetail, iteration: number | undefined, path: string): boolean =>
  run.kind === 'sweep' && iteration === undefined && extname(path).toLowerCase() === '.csv';

export async function exportRun(
  project: Project,
  run: RunDetail,
  iteration: number | undefined,
  path: string,
  options: ExportOptions = {},
): Promise<ExportSummary | null> {
  const { sweep } = run;
  if (sweep && exportsTable(run, iteration, path)) {
    writeWhole(path, sweepCsv(sweep));
    return null;
  }
  const { mesh, fields } = designView(project, run, iteration);
  const isChosen = (each: { iteration: number }): boolean => each.iteration === (iteration ?? run.best);
  const value = sweep?.points.find(isChosen)?.value;
  const point = {
    // An imported mesh is in the design already, and its file may be large.
    case: run.case.geometry.kind === 'mesh' ? run.case : project.wholeCase(run.case),
    variables: run.history.find(isChosen)?.variables ?? [],
    swept: sweep && value !== undefined ? { parameter: sweep.parameter, value } : undefined,
  };
  return exportTo(path, { point, mesh, fields, options });
}
