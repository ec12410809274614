/** The calls that study and report a stored run. Only those who ask for them load this module. */
import { extname } from 'node:path';
import { validateCase } from '../../solver/case/validate.ts';
import { InputError } from '../../solver/errors.ts';
import { csvOf } from '../../solver/formats/csv.ts';
import type { AnalysisJob } from '../../solver/process/questions.ts';
import { RunDesigns } from '../project/designs.ts';
import { reportOf } from '../report/report.ts';
import type { Analysis, FinerSolve, ProjectState, RunDetail } from './api.ts';
import { newCase } from './case-calls.ts';
import { writeWhole } from './exports.ts';
import { finerCase, seededCase, storedFinerSolve } from './seeds.ts';
import type { Request, Session } from './session.ts';
import { designView, isReport, runDetail, viewAt } from './views.ts';
import { windowJob } from './window-job.ts';

async function answer(session: Session, job: AnalysisJob): Promise<Analysis> {
  // Its notices are the run's own.
  const { outcome } = await session.ask(job, () => undefined);
  if (outcome.kind !== 'analysis') throw new Error('The solver sent no analysis');
  return outcome;
}

export async function analyse(
  session: Session,
  { runId, iteration, question }: Request<'analyse'>,
): Promise<Analysis> {
  const { project } = session;
  const run = runDetail(project, runId);
  if (run.training)
    throw new InputError(
      `Run ${runId} is a training. Solve its case to study a solution, or evaluate its model.`,
    );
  if (question.kind === 'window') return answer(session, windowJob(project, run, question));
  const position = run.kind === 'solve' ? undefined : (iteration ?? run.best);
  const stored = project.connection.read(() => new RunDesigns(project.connection, runId).stateAt(position));
  if (!stored)
    throw new InputError(
      `Run ${runId} does not hold the solution of this design. Choose another, such as the best.`,
    );
  const { mesh, state, checkpoint, basis } = stored;
  const [record, point] = [
    run.history.find((each) => each.iteration === position),
    run.sweep?.points.find((each) => each.iteration === position),
  ];
  const job = {
    kind: 'analysis',
    case: project.wholeCase(run.case),
    question,
    mesh,
    state,
    iterate: record && {
      variables: record.variables,
      checkpoint,
      basis: question.kind === 'modes' ? basis : [],
    },
    swept: run.sweep && point && { parameter: run.sweep.parameter, value: point.value },
  } as const;
  return answer(session, job);
}

export function seedCase(
  session: Session,
  { runId, iteration, finer }: Request<'seedCase'>,
): { caseId: number; project: ProjectState } {
  const run = runDetail(session.project, runId);
  const seeded = seededCase(session.project, run, iteration);
  const place =
    run.kind === 'solve' || run.training
      ? ''
      : `, ${run.sweep ? 'point' : 'iteration'} ${iteration ?? run.best}`;
  const name =
    `${finer ? 'Finer mesh:' : 'From'} run ${runId}${place} of ${run.case.name ?? 'the case'}`.slice(0, 480);
  // It has the run's copies of its files, so none is read from the disk.
  const source = { case: validateCase({ ...(finer ? finerCase(seeded) : seeded), name }), repairs: [] };
  return newCase(session, source, source);
}

export const finerSolve = (
  { project }: Session,
  { runId, iteration }: Request<'finerSolve'>,
): FinerSolve | null => storedFinerSolve(project, runDetail(project, runId), iteration);

async function solveFiner(
  session: Session,
  run: RunDetail,
  iteration: number | undefined,
): Promise<FinerSolve> {
  const settings = session.project.wholeCase(finerCase(seededCase(session.project, run, iteration)));
  const { outcome } = await session.ask({ kind: 'solve', case: settings }, () => undefined);
  if (outcome.kind !== 'solve') throw new Error('The solver sent no solution');
  return outcome.summary;
}

export async function exportReport(
  session: Session,
  { runId, iteration: asked, path, meshCheck }: Request<'exportReport'>,
): Promise<void> {
  if (!isReport(path)) throw new InputError(`${path}: a report is written as HTML. End the name with .html.`);
  const { project } = session;
  const run = runDetail(project, runId);
  const iteration = asked ?? run.best;
  // A run that reached no design still has its set-up and its reason to report.
  const solved = iteration !== undefined || run.summary !== undefined;
  const point = run.training?.model?.inputs.map(({ value }) => value);
  const after =
    solved || run.timeline || point ? await viewAt(session, { runId, iteration, point }) : undefined;
  const first = run.sweep
    ? run.sweep.points.find(({ converged }) => converged)?.iteration
    : run.history.at(0)?.iteration;
  const before = first === undefined || first === iteration ? undefined : designView(project, run, first);
  const stored = solved ? storedFinerSolve(project, run, iteration) : null;
  const finer = stored ?? (solved && meshCheck ? await solveFiner(session, run, iteration) : undefined);
  writeWhole(path, reportOf({ run, first, iteration, before, after, finer }));
}

export function exportTable(_: Session, { path, rows }: Request<'exportTable'>): void {
  if (extname(path).toLowerCase() !== '.csv')
    throw new InputError(`${path}: a chart is written as CSV. End the name with .csv.`);
  writeWhole(path, csvOf(rows));
}
