/** The trained models of a project, and what is asked of them. */
import { InputError } from '../../solver/errors.ts';
import type { Outcome } from '../../solver/process/protocol.ts';
import type { PredictJob } from '../../solver/process/trained.ts';
import type { RunModel } from '../project/models.ts';
import type { Project } from '../project/project.ts';
import type { ModelSummary, Prediction, RunEntry } from './api.ts';
import type { Request, Session } from './session.ts';

/** So that one answer stays under about a gigabyte, whatever the mesh. */
const mostShownElements = 4e6;

export function noModel(name: string, { id, kind, status }: RunEntry): InputError {
  const advice =
    kind === 'train' ? `Its training is unfinished (${status}): resume it.` : 'Name a training run.';
  return new InputError(`Run ${id} of ${name} holds no trained model. ${advice}`);
}

/** Throws if the run has no model. */
export function readModel<Value>(
  project: Project,
  runId: number,
  read: (model: RunModel) => Value | undefined,
): Value {
  const value = project.readRun(runId, ({ model }) => read(model));
  if (value !== undefined) return value;
  throw noModel(project.name, project.run(runId));
}

/** Or else the newest training, which has none yet. */
export function newestModel(name: string, runs: readonly RunEntry[]): number {
  const run =
    runs.findLast(({ modelVersion }) => modelVersion) ?? runs.findLast(({ kind }) => kind === 'train');
  if (run) return run.id;
  throw new InputError(`${name} holds no trained model. Make one with "swage train CASE --project FILE".`);
}

export const modelSummary = (project: Project, runId: number): ModelSummary =>
  readModel(project, runId, (model) => model.summary());

export const storedModel = (project: Project, runId: number): NonNullable<PredictJob['load']> => ({
  ...readModel(project, runId, (model) => model.whole()),
  case: project.wholeCase(project.run(runId).case),
});

export function checkPoints({ inputs }: ModelSummary, points: readonly number[][]): void {
  if (points.every((point) => point.length === inputs.length && point.every(Number.isFinite))) return;
  const names = inputs.map(({ name }) => name).join(', ');
  throw new InputError(`A point of this model has one finite number for each of: ${names}.`);
}

function predictionsOf(outcome: Outcome): Prediction[] {
  if (outcome.kind !== 'predict') throw new Error('The solver sent no prediction');
  return outcome.predictions;
}

export async function predict(
  session: Session,
  { runId, lane, ...query }: Request<'predict'>,
): Promise<Prediction[] | null> {
  const { project } = session;
  const summary = modelSummary(project, runId);
  checkPoints(summary, query.points);
  const most = Math.ceil(mostShownElements / summary.elements);
  if (query.fields && query.points.length > most)
    throw new InputError(`On this mesh, fields can be given for ${most} points at a time. Ask for fewer.`);
  const job = { kind: 'predict', ...query } as const;
  if (query.check)
    return predictionsOf((await session.ask({ ...job, load: storedModel(project, runId) })).outcome);
  const outcome = await session.liveModel.ask(runId, job, lane);
  return outcome && predictionsOf(outcome);
}
