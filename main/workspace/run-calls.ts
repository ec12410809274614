/** The calls that name, delete and thin out stored runs. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Project } from '../project/project.ts';
import { dropFields, droppableBytes, runBytes } from '../project/thinning.ts';
import type { ProjectSizes, ProjectState, RunEntry } from './api.ts';
import { bestIteration } from './best-design.ts';
import type { Request, Session } from './session.ts';

export function labelRun(session: Session, { runId, ...label }: Request<'labelRun'>): ProjectState {
  session.project.labelRun(runId, label);
  return session.announce();
}

export function deleteRun(session: Session, { runId }: Request<'deleteRun'>): ProjectState {
  const exists = (): boolean => session.state().runs.some(({ id }) => id === runId);
  const existed = exists();
  // Stopping deletes one that never began.
  session.runs.stop([runId]);
  if (!existed || exists()) session.project.removeRun(runId, false);
  return session.announce();
}

/** The first is compared with, the best is the result, and a resume goes on from the last. Undefined for all. */
function iteratesKept(project: Project, { id, kind, status, iterations }: RunEntry): number[] | undefined {
  if (kind !== 'optimize' || status === 'running') return undefined;
  return [0, bestIteration(project.run(id)) ?? iterations, iterations];
}

export function projectSizes({ project }: Session): ProjectSizes {
  const { connection } = project;
  return connection.read(() => {
    const bytes = runBytes(connection);
    const runs = project.state().runs.map((run) => {
      const kept = iteratesKept(project, run);
      const droppable = kept ? droppableBytes(connection, run.id, kept) : 0;
      return { id: run.id, bytes: bytes.get(run.id) ?? 0, droppable };
    });
    return { file: connection.bytes, runs };
  });
}

/** Other calls are answered between its steps. */
export async function compactProject(
  session: Session,
  request: Request<'compactProject'>,
): Promise<ProjectSizes> {
  const { project } = session;
  project.dropUnusedFiles();
  for (const { id } of request.dropFields ? project.state().runs : []) {
    const run = project.state().runs.find((each) => each.id === id);
    const kept = run && iteratesKept(project, run);
    if (kept) project.write(() => dropFields(project.connection, id, kept));
    await nextTurn();
  }
  await project.connection.rebuild();
  session.announce();
  return projectSizes(session);
}
