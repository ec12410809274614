/** The calls that name, delete and thin out stored runs. */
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

export function compactProject(session: Session, request: Request<'compactProject'>): ProjectSizes {
  const { project } = session;
  for (const run of request.dropFields ? project.state().runs : []) {
    const kept = iteratesKept(project, run);
    if (kept) project.write(() => dropFields(project.connection, run.id, kept));
  }
  project.compact();
  session.announce();
  return projectSizes(session);
}
