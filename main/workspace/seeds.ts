/** A stored design as a case of its own, and the solves of it on finer meshes. */
import { isDeepStrictEqual } from 'node:util';
import type { Case } from '../../solver/case/schema.ts';
import { sweptCase } from '../../solver/case/swept.ts';
import { InputError } from '../../solver/errors.ts';
import { packsState, unpackState } from '../../solver/process/packed-state.ts';
import type { Project } from '../project/project.ts';
import type { FinerSolve, RunDetail } from './api.ts';

/** Either about doubles the elements. An imported mesh can only be divided by whole numbers. */
const refinement = { plane: 1.5, body: 1.3 };

const refineOf = ({ mesh }: Case): number => mesh?.refine ?? 1;

/** With the coefficients of nodal fields, which only a solution holds. Undefined if the project does not have them. */
export function allVariables(project: Project, run: RunDetail, iteration = run.best): number[] | undefined {
  const record = run.history.find((each) => each.iteration === iteration);
  if (!record || !packsState(run.case)) return record?.variables;
  const stored = project.readRun(run.id, ({ designs }) => designs.stateAt(iteration));
  return stored && [...unpackState(stored.state).variables];
}

export function seededCase(project: Project, run: RunDetail, iteration = run.best): Case {
  const { case: settings, sweep } = run;
  if (run.kind === 'solve' || run.kind === 'train') return settings;
  const point = sweep?.points.find((each) => each.iteration === iteration);
  if (sweep && point) return sweptCase(settings, sweep.parameter, point.value);
  const start = allVariables(project, run, iteration);
  if (!start)
    throw new InputError(`Run ${run.id} does not hold this design. Choose another, such as the best.`);
  return { ...settings, design: { ...settings.design, start } };
}

export function finerCase(settings: Case): Case {
  const { geometry } = settings;
  const swept = ('extrude' in geometry && geometry.extrude) || ('revolve' in geometry && geometry.revolve);
  const refine =
    geometry.kind === 'mesh'
      ? Math.ceil(refineOf(settings)) + 1
      : Number((refineOf(settings) * refinement[swept ? 'body' : 'plane']).toPrecision(3));
  return { ...settings, mesh: { ...settings.mesh, refine } };
}

const apartFromRefinement = (settings: Case): unknown =>
  JSON.parse(
    JSON.stringify({
      ...settings,
      name: undefined,
      reduction: undefined,
      mesh: { ...settings.mesh, refine: undefined },
    }),
  );

export function storedFinerSolve(project: Project, run: RunDetail, iteration?: number): FinerSolve | null {
  // The coefficients of a nodal field belong to one mesh.
  if (packsState(run.case) && run.kind === 'optimize') return null;
  const wanted = apartFromRefinement(seededCase(project, run, iteration));
  const [finest] = project
    .state()
    .runs.filter(({ kind, status }) => kind === 'solve' && status === 'converged')
    .map(({ id }) => project.run(id))
    .filter(
      (other) =>
        refineOf(other.case) > refineOf(run.case) &&
        isDeepStrictEqual(apartFromRefinement(other.case), wanted),
    )
    .sort((a, b) => refineOf(b.case) - refineOf(a.case)) as (RunDetail | undefined)[];
  return finest?.summary
    ? { runId: finest.id, elements: finest.summary.elements, outputs: finest.summary.outputs }
    : null;
}
