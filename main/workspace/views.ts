/** Stored runs and designs, as the window and the exports want them. */
import { writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '../../solver/errors.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import { onFile } from '../project/faults.ts';
import { replaceFile } from '../project/files.ts';
import type { Project } from '../project/project.ts';
import type { DesignView, RunDetail } from './api.ts';
import { bestIteration } from './best-design.ts';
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

async function designBytes(
  { mesh, fields }: DesignView,
  run: RunDetail,
  iteration: number | undefined,
  path: string,
): Promise<Uint8Array> {
  const { exportDesign } = await import('../../solver/formats/export.ts');
  const { designedSection } = await import('../../solver/case/airfoil-design.ts');
  const variables = run.history.find((record) => record.iteration === iteration)?.variables;
  const { name = 'Design', unit = 'm' } = run.case;
  try {
    return exportDesign(extname(path), {
      mesh,
      fields,
      name,
      unit,
      section: designedSection(run.case, variables),
    });
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

/** A .csv of a whole sweep is its table. */
export const exportsTable = (run: RunDetail, iteration: number | undefined, path: string): boolean =>
  run.kind === 'sweep' && iteration === undefined && extname(path).toLowerCase() === '.csv';

export async function exportRun(
  project: Project,
  run: RunDetail,
  iteration: number | undefined,
  path: string,
): Promise<void> {
  const bytes =
    run.sweep && exportsTable(run, iteration, path)
      ? sweepCsv(run.sweep)
      : await designBytes(designView(project, run, iteration), run, iteration ?? run.best, path);
  onFile(path, 'write', () => replaceFile(path, (draft) => writeFileSync(draft, bytes)));
}
