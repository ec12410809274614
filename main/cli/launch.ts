/** The workspace of a command that needs the solver. */
import type { Failure } from '../../solver/process/protocol.ts';
import type { SolverProcess } from '../workspace/solver-process.ts';
import { Workspace } from '../workspace/workspace.ts';
import type { Result } from './output.ts';
import { Progress } from './progress.ts';

export interface Launch {
  /** Already loading. */
  solver: SolverProcess;
  /** For any later process. */
  threads?: number;
  /** The user's request to stop. */
  signal: AbortSignal;
}

/** Does one job, showing its progress. Its clock starts here, before anything is read. */
export async function withWorkspace(
  { solver, signal, threads }: Launch,
  project: string | undefined,
  work: (workspace: Workspace, progress: Progress) => Promise<Result>,
): Promise<Result> {
  const headStart = { solver, since: performance.now() };
  const workspace = new Workspace({ headStart, threads, historyOnly: project === undefined });
  const progress = new Progress();
  workspace.onEvent((event) => progress.show(event));
  if (signal.aborted) solver.stop();
  signal.addEventListener('abort', () => {
    solver.stop();
    void workspace.cancel({});
  });
  try {
    return await work(workspace, progress);
  } finally {
    progress.clear();
    await workspace.dispose();
  }
}

/** Begins a run and waits for its end. */
export function finished(
  workspace: Workspace,
  begin: () => Promise<unknown>,
): Promise<{ runId: number; failure?: Failure }> {
  return new Promise((resolve, reject) => {
    workspace.onEvent((event) => event.kind === 'finished' && resolve(event));
    begin().catch(reject);
  });
}
